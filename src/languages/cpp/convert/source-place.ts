import { indentAt, indentRest, lineEnd } from "../../../model/layout";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import { definedBy, statementOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { namespaceOf, pathOf } from "../syntax/names";

const BUILD_FILES = /(^|\/)(CMakeLists\.txt|(GNU)?[Mm]akefile|meson\.build|[^/]*\.(cmake|mk|pro|vcxproj|bazelrc))$/;
const STANDARD = /(?:CXX_STANDARD\s+"?|cxx_std_|(?:c|gnu)\+\+|stdcpp)(98|03|0x|1[147yz]|2\w)\b/g;

/** Whether `static inline` variables can be used: unless a build file asks for a standard before C++17. */
export function hasInlineVariables({ workspace }: CppProject): boolean {
  const files = workspace.files().filter((file) => BUILD_FILES.test(file));
  return !files.some((file) =>
    [...(workspace.read(file) ?? "").matchAll(STANDARD)].some(([, year = ""]) => !/^(17|1z|2)/.test(year)),
  );
}

/** Where a class's members are defined, outside its header. */
export class SourcePlace {
  private constructor(
    private readonly project: CppProject,
    private readonly type: CppClass,
    readonly file: string,
    private readonly definitions: readonly SyntaxNode[],
    private readonly near: SyntaxNode | undefined,
  ) {}

  static of(project: CppProject, type: CppClass, near: SyntaxNode | undefined): SourcePlace | undefined {
    const { classes, includes } = project;
    const home = type.node.file;
    const isTemplate = type.node.enclosing("template_declaration") !== undefined;
    if (isTemplate || !project.isHeader(home)) return undefined;
    const depth = project.branchesAround(type.node).length;
    const definitions = classes
      .methods(type)
      .flatMap((method) => method.definitions)
      .filter((each) => !project.isHeader(each.file) && !each.parent?.is("template_declaration"));
    const file = includes.sourceOf(home) ?? definitions[0]?.file;
    // `main.cpp` beside `main.h` is the class's source only by its name; a test's source is not linked into the program.
    if (!file || (project.isTest(file) && !project.isTest(home))) return undefined;
    const usable = definitions.filter((each) => each.file === file && project.branchesAround(each).length <= depth);
    if (depth > 0 && usable.length === 0) return undefined;
    return new SourcePlace(
      project,
      type,
      file,
      usable.toSorted((a, b) => a.start - b.start),
      near?.file === file ? near : undefined,
    );
  }

  /** `code` is given the class's name as that place must write it. */
  insert(edits: CppEdits, isRemoved: (node: SyntaxNode) => boolean, code: (self: string) => string): void {
    const { project, type, file } = this;
    const next = this.definitions.find((each) => !isRemoved(each) && each.start >= (this.near?.end ?? 0));
    const name = definedBy(next)?.name;
    if (next && name) {
      const self = pathOf(name)
        .qualifiers.map(({ text }) => text)
        .join("::");
      edits.insertBefore(macroCallOf(next) ?? statementOf(next), code(self), true);
      return;
    }
    const tree = project.nodeOf({ file, start: 0, end: 0 }).root;
    const home = namespaceOf(type.node);
    const scopes = tree
      .descendants("declaration_list")
      .filter((each) => each.parent?.field("name") && namespaceOf(each) === home);
    const scope = scopes.findLast((each) => project.branchesAround(each).length === 0);
    const self = project.classes.pathOf(type).slice(scope ? home.length + 2 : 0);
    const { text } = tree.source;
    const last = (scope ?? tree).parts.findLast((each) => !isRemoved(each));
    const indent = last ? indentAt(text, last.start) : "";
    const isLastUsable = last && project.branchesAround(last).length === 0 && !last.is("preproc_include");
    const end = text.slice(0, scope ? scope.end - 1 : undefined).trimEnd().length;
    const afterLast = isLastUsable && isRemoved(project.nodeOf({ file, start: end - 1, end }));
    const offset = afterLast ? lineEnd(text, last.end) : end;
    if (!afterLast && end > 0 && isRemoved(project.nodeOf({ file, start: end - 1, end })))
      edits.insert(file, scope ? scope.end - 1 : text.length, `\n${indent}${indentRest(code(self), indent)}\n`);
    else edits.insert(file, offset, `\n\n${indent}${indentRest(code(self), indent)}`);
  }
}
