import type { Teardown } from "../../../model/inspection";
import type { SingletonUse } from "../../../model/singleton";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { requiredCount } from "../analysis/overloads";
import { ClassWriter } from "../convert/class-writer";
import type { Machinery } from "../convert/machinery";
import { rendered } from "../convert/rendered";
import { buildersOf, partsOf } from "../convert/traits";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { bodyOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";

export function teardownOf(project: CppProject, singleton: CppSingleton, machinery: Machinery): Teardown | undefined {
  const { classes, execution } = project;
  if (/^(explicit|scoped|crtp|guard)$/.test(singleton.style) || machinery.leaks || machinery.builds().length === 0)
    return undefined;
  const destructors = partsOf(project, singleton.type).flatMap((each) => classes.destructor(each)?.definitions ?? []);
  return {
    destruction: destructors.map(execution.bodyOf),
    fetchWhileBuilding: (others) => rendered(project, (edits) => void addFetches(project, edits, singleton, others)),
  };
}

function addFetches(
  project: CppProject,
  edits: CppEdits,
  { type, name }: CppSingleton,
  others: readonly SingletonUse[],
): void {
  const fetches = (site: SyntaxNode): string => others.map((other) => fetch(project, edits, other, site)).join("\n");
  if (project.classes.constructors(type).length === 0) {
    const writer = new ClassWriter(project, edits, type);
    writer.add(
      "public",
      [
        `${name}() {`,
        ...fetches(type.body)
          .split("\n")
          .map((line) => `\t${line}`),
        "}",
      ],
      "special",
    );
    writer.write();
  }
  for (const { declarations } of buildersOf(project, type)) {
    const defining = declarations
      .map(({ node }) => node)
      .find((node) => bodyOf(node) ?? node.child("default_method_clause"));
    const message = `This constructor of ${name} has no body that could be edited. Fetch the other singleton in it by hand.`;
    if (!defining || macroCallOf(defining))
      throw new Unspellable("unusual-accessor", declarations[0]?.name ?? type.at, message);
    const body = bodyOf(defining);
    const code = fetches(defining);
    const isOneLine = !body?.text.includes("\n");
    const defaulted = defining.child("default_method_clause");
    if (defaulted) edits.replace({ ...defining.span, start: defaulted.start }, `{ ${code.replaceAll("\n", " ")} }`);
    else if (body && isOneLine)
      edits.replace(body, `{ ${code.replaceAll("\n", " ")} ${body.text.slice(1).trimStart()}`);
    else if (body) edits.insertFirst(body, code);
  }
}

function fetch(project: CppProject, edits: CppEdits, { singleton, use }: SingletonUse, site: SyntaxNode): string {
  const other = project.singletons.all().find((each) => each === singleton);
  const accessor = other?.accessor;
  const message = `${singleton.name} needs arguments here. Fetch it in the constructor by hand.`;
  if (!other || !accessor || requiredCount(accessor) > 0) throw new Unspellable("different-arguments", use.at, message);
  const discard = accessor.first.node.text.includes("nodiscard") ? "(void)" : "";
  if (accessor.owner && project.classes.lineage(other.type).includes(accessor.owner))
    return `${discard}${edits.refer(other.type, site, "definition")}::${accessor.name}();`;
  edits.reach(accessor.first.node, accessor.name, site);
  return `${discard}${project.nodeOf(use.at).text};`;
}
