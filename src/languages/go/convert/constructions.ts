/** The places that ask for a value of a struct, as `convert` sees them. */

import type { Construction, Repetition } from "../../../model/conversion";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { constantKey } from "../code/constants";
import { type Creation, expressionOf, isConstructorOf } from "../code/creations";
import { runsOnlyFor } from "../code/dependencies";
import { pascalCase } from "../code/naming";
import {
  argumentsOf,
  callOf,
  FUNCTIONS,
  fieldName,
  fieldsOf,
  isAddress,
  isCallOf,
  nameOf,
  operatorOf,
  resultsOf,
  selectionOn,
  structOf,
  targetOf,
  topLevelOf,
  unwrap,
} from "../code/syntax";
import type { GoProject } from "../project";

export interface GoConstruction extends Construction {
  /** The call, or the literal with its `&`, or the `var` entry. */
  readonly node: SyntaxNode;
  /** Undefined for a call of the constructor function. */
  readonly creation: Creation | undefined;
  /** The arguments, or the values of the literal's fields. */
  readonly values: readonly { readonly field?: string; readonly value: SyntaxNode }[];
  /** Where it gives the struct itself: the variable that holds it, which will hold the pointer. */
  readonly heldBy: SyntaxNode | undefined;
}

/** The function that builds the struct. Of several, the one with the most usual name. */
export function constructorOf(
  project: GoProject,
  typeName: SyntaxNode,
  machinery: readonly SyntaxNode[],
): SyntaxNode | undefined {
  const holders = project
    .creationsOf(typeName)
    .sites.flatMap(({ node, path }) => (path.length === 0 ? [topLevelOf(node)] : []));
  const owner = project.packageOf(typeName);
  const usual = ["New", `New${pascalCase(typeName.text)}`].flatMap((name) =>
    project.names.inPackage(owner, name).map(topLevelOf),
  );
  const makers = [...usual, ...holders]
    .filter((each) => project.packageOf(each) === owner && !each.file.endsWith("_test.go"))
    .filter((each) => isConstructorOf(project, each, typeName) && !machinery.includes(each));
  const rank = (maker: SyntaxNode): number => {
    const name = nameOf(maker).text.toLowerCase();
    return name === "new" || name === `new${typeName.text.toLowerCase()}` ? 0 : name.startsWith("new") ? 1 : 2;
  };
  return makers.toSorted((a, b) => rank(a) - rank(b))[0];
}

export class Constructions {
  readonly all: GoConstruction[] = [];
  readonly otherWaysIn: Reason[] = [];

  constructor(
    private readonly project: GoProject,
    private readonly typeName: SyntaxNode,
    maker: SyntaxNode | undefined,
    private readonly machinery: readonly SyntaxNode[],
  ) {
    const { sites, unreachable } = project.creationsOf(typeName);
    this.otherWaysIn.push(...unreachable.filter(({ at }) => !project.nodeOf(at).is("field_declaration")));
    for (const creation of sites) {
      if (creation.path.length > 0 || (maker && runsOnlyFor(project, [maker], creation.node))) continue;
      const node = expressionOf(creation);
      const isImpliedPointer =
        node === creation.node && creation.kind === "literal" && project.types.ofLiteral(node)?.is("pointer_type");
      this.add(node, creation, !(creation.kind === "new" || isAddress(node) || isImpliedPointer));
    }
    if (!maker) return;
    const [result] = resultsOf(maker);
    this.otherWaysIn.push(...project.unclearMentions(nameOf(maker)));
    for (const reference of project.names.referencesTo(nameOf(maker))) {
      const call = callOf(reference);
      if (call) this.add(call, undefined, project.types.named(result) === typeName && !result?.is("pointer_type"));
      else
        this.refuse(
          reference,
          "constructed-elsewhere",
          `${nameOf(maker).text} is used as a value here, so it is not known what it is called with. Call it directly first.`,
        );
    }
  }

  private add(node: SyntaxNode, creation: Creation | undefined, isValue: boolean): void {
    const { project } = this;
    const isShared = runsOnlyFor(project, this.machinery, node);
    if (this.isEmbeddedPart(node)) return;
    const heldBy = isValue && !isShared ? this.variableHolding(node) : undefined;
    if (isValue && !isShared && !heldBy) {
      this.refuse(
        node,
        "held-by-value",
        `This ${this.typeName.text} is copied as a value, and a copy is another instance. Use a pointer to it first.`,
      );
      return;
    }
    const values = creation
      ? this.fieldValues(creation)
      : argumentsOf(node).map((value) => ({ value, field: undefined }));
    const keys = values.map(({ field, value }) => ({
      field,
      key: constantKey(project, [value]) ?? (creation ? emptyContainer(value) : undefined),
    }));
    const key = keys.every((each) => each.key !== undefined)
      ? keys.map((each) => `${each.field ?? ""}=${each.key}`)
      : undefined;
    const home = project.packageOf(this.typeName);
    const isAtHand = (value: SyntaxNode): boolean =>
      value.descendants("identifier", "type_identifier", "selector_expression", "qualified_type").every((each) => {
        const declaration = project.names.resolve(each);
        if (declaration?.file.endsWith("_test.go")) return false;
        const owner = declaration && project.packageOf(declaration);
        return (
          !owner ||
          owner === home ||
          (/^\p{Lu}/u.test(declaration.text) && !project.packages.whyNotImportable(owner, this.typeName.file))
        );
      });
    this.all.push({
      node,
      creation,
      values,
      heldBy,
      isShared,
      at: node.span,
      argumentsKey: key && (creation ? `{${key.toSorted().join()}}` : key.join()),
      isPortable: key !== undefined && values.every(({ value }) => isAtHand(value)),
      body: project.execution.bodyOf(project.execution.unitOf(node)),
      repetition: () => repetitionOf(project, node, new Set()),
    });
  }

  private fieldValues({ kind, node }: Creation): GoConstruction["values"] {
    const fields = fieldsOf(structOf(this.typeName)).map(fieldName);
    return (kind === "literal" ? node.parts : []).map((element, index) => ({
      field: element.field("key")?.text ?? fields[index],
      value: unwrap(element.field("value") ?? element),
    }));
  }

  /** A struct that embeds this one by value is Go's subclass, and keeps a part of its own. */
  private isEmbeddedPart(node: SyntaxNode): boolean {
    const { types } = this.project;
    const value = operatorOf(node.parent) === "*" ? node.parent : node;
    const braces = value?.parent?.is("literal_element") ? value.enclosing("literal_value") : undefined;
    const fields = braces ? fieldsOf(types.underlying(types.ofLiteral(braces))) : [];
    return fields.some(
      (each) =>
        !each.name &&
        !each.declaration.child("*") &&
        braces &&
        types.valueInLiteral(braces, fieldName(each)) === value?.parent,
    );
  }

  /** `x` of `x := T{}`, if nothing would change were it a pointer. */
  private variableHolding(node: SyntaxNode): SyntaxNode | undefined {
    const { names } = this.project;
    const variable = node.is("var_spec") ? nameOf(node) : targetOf(node);
    if (
      !variable ||
      names.resolve(variable) !== variable ||
      (variable.parent !== node && variable.parent?.field("type"))
    )
      return undefined;
    return names.referencesTo(variable).every((each) => selectionOn(each) || isAddress(each.parent))
      ? variable
      : undefined;
  }

  private refuse({ span }: SyntaxNode, code: string, message: string): void {
    this.otherWaysIn.push({ code, message, at: span });
  }
}

/** `map[string]int{}` and `make(map[string]int)` are the same wherever they stand. */
function emptyContainer(value: SyntaxNode): string | undefined {
  const isEmpty = value.is("composite_literal")
    ? value.field("body")?.parts.length === 0
    : isCallOf(value, "make") &&
      argumentsOf(value)
        .slice(1)
        .every((each) => each.is("int_literal"));
  return isEmpty ? value.text : undefined;
}

function repetitionOf(project: GoProject, node: SyntaxNode, seen: Set<SyntaxNode>): Repetition {
  if (project.execution.repeatsWithin(node)) return node.enclosing("for_statement") ? "again" : "perhaps-again";
  const callable = node.enclosing(...FUNCTIONS);
  if (!callable) return "once";
  if (callable.is("method_declaration")) return "perhaps-again";
  if (seen.has(callable)) return "again";
  if (/^(main|init)$/.test(nameOf(callable).text)) return "once";
  const [only, other] = project.names.referencesTo(nameOf(callable));
  if (other) return "again";
  return only && callOf(only) ? repetitionOf(project, only, seen.add(callable)) : "perhaps-again";
}
