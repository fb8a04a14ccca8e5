import type * as ts from "typescript/ast";
import { groupBy, uniqueBy } from "../../../model/collections";
import type { Reason, Span, TextEdit } from "../../../model/text";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { fileOf, invocationOf, isWritten, spanOf } from "../syntax/nodes";
import { isMocking } from "./value-uses";

/** Where tests swap the accessor or the slot for something else, or name the accessor in a string. */
export function accessorMocks(project: TsProject, singleton: TsSingleton): ts.Node[] {
  const { names, references, singletons } = project;
  const ofAccessors = singleton.accessors.flatMap(({ entity, form }) => {
    const { values, strings } = references.to(entity);
    const named = strings.filter((each) => names.memberNamedBy(each) === entity);
    return [
      ...named,
      ...values.filter((each) => (form === "read" ? isWritten(each) : !invocationOf(each) && isMocking(each))),
    ];
  });
  return [...ofAccessors, ...singleton.slots.flatMap(singletons.slots.mentions).filter(isWritten)].filter((each) =>
    project.isTest(each),
  );
}

/** Tests of the changed code that swap the singleton. They may now do so after it has been fetched and kept. */
export function testsMockingAccessor(project: TsProject, singleton: TsSingleton, edits: readonly TextEdit[]): Reason[] {
  const edited = new Set(edits.map(({ file }) => file));
  const testsChangedCode = (file: string): boolean =>
    edited.has(file) ||
    project.modules.specifiersIn(file).some((specifier) => {
      const target = project.modules.resolve(specifier, file);
      return target !== undefined && edited.has(target) && target !== singleton.at.file;
    });
  const message = `This test swaps ${singleton.name} for a mock. Code that is now given the instance keeps what it got, so mock it before building that code, or pass the mock in.`;
  return [...groupBy(accessorMocks(project, singleton), fileOf)].flatMap(([file, [first]]) =>
    first && testsChangedCode(file) ? [{ code: "accessor-mocked", message, at: spanOf(first) }] : [],
  );
}

/** Tests that make one of these earlier fetches, or import the code that does. Their set-up may come too late for it. */
export function testsFetchingEarlier(project: TsProject, singleton: TsSingleton, fetches: readonly Span[]): Reason[] {
  const message = `This test now has ${singleton.name} fetched where it was not before. Check that what its construction needs is set up by then.`;
  const importsOf = (at: Span): Span[] =>
    project.modules.specifiersFor(at.file).map(({ importer: file, specifier }) => {
      const start = project.workspace.read(file)?.indexOf(specifier) ?? 0;
      return { file, start, end: start + specifier.length };
    });
  const places = [...fetches, ...uniqueBy(fetches, ({ file }) => file).flatMap(importsOf)].filter(({ file }) =>
    project.isTest(file),
  );
  return uniqueBy(places, ({ file }) => file).map((at) => ({ code: "fetched-in-test", message, at }));
}
