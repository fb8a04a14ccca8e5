/** The members that an interface can have, and how they are declared in it. */
import { groupBy } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { isVariadic } from "../analysis/overloads";
import { parametersLike } from "../convert/parameters";
import type { CppProject } from "../project";
import { type Declaration, parameterListOf, signatureOf, statementOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { NAMES, pathOf } from "../syntax/names";

export interface Method {
  readonly name: string;
  readonly overloads: readonly CppFunction[];
  /** The class's own types that their signatures name, which move into the interface. */
  readonly types: readonly Declaration[];
}

const isPublicBase = ({ node }: CppClass, base: SyntaxNode): boolean => {
  const before = node.source.text.slice(base.parent?.start, base.start).split(",").at(-1) ?? "";
  return /\bpublic\b/.test(before) || (node.is("struct_specifier") && !/\b(private|protected)\b/.test(before));
};

/** The public methods that can be virtual, inherited ones included. */
export function methodsFor(project: CppProject, type: CppClass): Method[] {
  const { classes } = project;
  const visible = (each: CppClass): CppFunction[] => {
    const own = classes.methods(each);
    const inherited = classes
      .bases(each)
      .flatMap((base) =>
        base.type && !base.type.isTemplate && isPublicBase(each, base.node) ? visible(base.type) : [],
      );
    return [...own, ...inherited.filter(({ name }) => !own.some((other) => other.name === name))];
  };
  const open = visible(type).filter(
    ({ kind, visibility, name, isDeleted }) =>
      kind === "method" && visibility === "public" && !isDeleted && /^\w+$/.test(name),
  );
  return [...groupBy(new Set(open), ({ name }) => name)].flatMap(([name, overloads]) => {
    const types = overloads.map((each) =>
      canBeVirtual(project, type, each) ? typesNeededBy(project, type, each) : undefined,
    );
    return types.includes(undefined)
      ? []
      : [{ name, overloads, types: [...new Set(types.flatMap((each) => each ?? []))] }];
  });
}

function canBeVirtual(project: CppProject, type: CppClass, method: CppFunction): boolean {
  const { node } = method.first;
  const isDeduced =
    node.field("type")?.is("placeholder_type_specifier") && !signatureOf(method.first)?.child("trailing_return_type");
  const returned = project.types.ofDeclaration(method.first);
  const isConditional =
    method.owner === type ? !project.isCompiledWith(node, type.node) : project.branchesAround(node).length > 0;
  const isSpelled =
    !macroCallOf(node) &&
    !isConditional &&
    (method.owner === type || !/\bfinal\b/.test(signatureOf(method.first)?.text ?? ""));
  return (
    isSpelled &&
    !isDeduced &&
    !isVariadic(method) &&
    !node.parent?.is("template_declaration") &&
    !/^[^(]*\bconstexpr\b/.test(node.text) &&
    returned !== undefined
  );
}

/** Undefined where the signature needs something of the class that cannot move. */
function typesNeededBy(project: CppProject, type: CppClass, { first }: CppFunction): Declaration[] | undefined {
  const { classes, names } = project;
  const needed = new Set<Declaration>();
  const pending = [first.node.field("type"), parameterListOf(first), signatureOf(first)?.child("trailing_return_type")];
  for (const part of pending) {
    for (const name of part?.descendants(...NAMES) ?? []) {
      const [found] = names.resolve(name);
      const scope = found && found.name !== name && !part?.holds(found.name) ? names.scopeOf(found) : undefined;
      if (!found || typeof scope !== "object" || !classes.lineage(type).includes(scope) || needed.has(found)) continue;
      const member = classes.members(scope).find(({ declaration }) => declaration === found);
      const isQualified = pathOf(name).qualifiers.length > 0;
      if (scope !== type && isQualified) continue;
      const isAlone = (classes.of(found.node) ? classes.methods(classes.of(found.node) as CppClass) : []).every(
        ({ declarations }) => declarations.length === 1,
      );
      if (
        scope !== type ||
        isQualified ||
        member?.visibility !== "public" ||
        !/^(enum|constant|alias|class)$/.test(found.kind) ||
        !isAlone ||
        macroCallOf(found.node)
      )
        return undefined;
      needed.add(found);
      pending.push(found.node);
    }
  }
  return [...needed];
}

/** The member of the class's body that declares one of its types. */
export function typeStatement({ node }: Declaration): SyntaxNode {
  return node.ancestry().find((each) => each.parent?.is("field_declaration_list")) ?? statementOf(node);
}

/** The return type, name, parameters and qualifiers, without what only suits an implementation. */
export function headOf(method: CppFunction, withNames = false): string {
  const { node, name } = method.first;
  const signature = signatureOf(method.first) ?? node;
  const list = parameterListOf(method.first) ?? signature;
  const { text } = node.source;
  const start = node.children.find((each) => each.role === "type" || each.is("type_qualifier"))?.start ?? node.start;
  const result = text
    .slice(start, name.end)
    .replace(/\b(virtual|inline)\s+/g, "")
    .replace(/\s+/g, " ");
  const qualifiers = signature.children
    .filter((each) => each.start >= list.end && !each.is("virtual_specifier", "comment"))
    .map((each) => ` ${each.text}`);
  const parameters = withNames || list.text.includes("\n") ? `(${parametersLike(method).declared})` : list.text;
  return `${result}${parameters}${qualifiers.join("")}`;
}
