import type { SyntaxNode } from "../../tree/node";
import { allParametersOf, methodKind } from "../code/parameters";
import { isVariable } from "../code/scopes";
import { bare, decoratorsOf, functionAround, hasDecorator, nameOf, stringValue, valueGivenTo } from "../code/syntax";
import type { PyProject } from "../project";
import type { PyEdits } from "./edits";

const LITERAL_TYPES: Readonly<Record<string, string>> = {
  integer: "int",
  float: "float",
  string: "str",
  true: "bool",
  false: "bool",
  list: "list",
  dictionary: "dict",
  set: "set",
};

/** A class's members as a protocol above it declares them. */
export class Stubs {
  constructor(
    private readonly project: PyProject,
    private readonly type: SyntaxNode,
  ) {}

  typeOfAttribute(edits: PyEdits, target: SyntaxNode): string {
    const value = valueGivenTo(target);
    const source = value?.is("identifier") ? functionAround(target) : undefined;
    const annotation =
      target.parent?.field("type") ??
      (source && allParametersOf(source).find(({ name }) => name.text === value?.text)?.annotation);
    if (annotation && this.isPortable(annotation)) return annotation.text;
    return LITERAL_TYPES[value?.type ?? ""] ?? edits.importer.fromLibrary("typing", "Any", this.type);
  }

  /** Whether it means the same above the class. */
  private isPortable(node: SyntaxNode): boolean {
    const { names } = this.project;
    const isSame = (name: SyntaxNode): boolean =>
      !isVariable(name) || names.resolve(name) === names.lookup(this.type, name.text);
    return stringValue(bare(node)) !== undefined || node.descendants("identifier").every(isSame);
  }

  stubOf(method: SyntaxNode): string {
    const annotated = (annotation: SyntaxNode | undefined, lead: string): string =>
      annotation && this.isPortable(annotation) ? lead + annotation.text : "";
    const parameters = (method.field("parameters")?.parts ?? []).map((node) => {
      const { value, annotation, name } = allParametersOf(method).find((each) => each.node === node) ?? {};
      if (!name) return node.text;
      const head =
        (name.parent?.is("list_splat_pattern", "dictionary_splat_pattern") ? name.parent : name).text +
        annotated(annotation, ": ");
      return value
        ? `${head}${head.includes(":") ? " = " : "="}${value.descendants("identifier").length === 0 ? value.text : "..."}`
        : head;
    });
    const kept = decoratorsOf(method)
      .filter((each) => /^(property|\w+\.(setter|deleter)|staticmethod|classmethod)$/.test(each.text))
      .map(({ text }) => `@${text}\n`);
    if (hasDecorator(method, /^cached_property$/) && methodKind(method) === "instance") kept.push("@property\n");
    const keyword = method.child("async") ? "async def" : "def";
    return `${kept.join("")}${keyword} ${nameOf(method).text}(${parameters.join(", ")})${annotated(method.field("return_type"), " -> ")}: ...`;
  }
}
