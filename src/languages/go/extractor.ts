import { firstOf, uniqueBy } from "../../model/collections";
import type { Extractor, Member, TypedCarrier } from "../../model/extraction";
import { once } from "../../model/memo";
import type { Rendering } from "../../model/outcome";
import type { Reason, Span } from "../../model/text";
import type { SyntaxNode } from "../tree/node";
import { pascalCase } from "./code/naming";
import {
  argumentsOf,
  assignmentTo,
  callOf,
  FUNCTIONS,
  isExported,
  nameOf,
  parametersOf,
  selectionOn,
  structOf,
  targetOf,
  wrapped,
} from "./code/syntax";
import { rendering } from "./edits";
import { isInstanceType, selectionsOf } from "./inject/holders";
import type { GoProject } from "./project";
import type { GoSingleton } from "./recognition/singleton";

interface GoMember extends Member {
  readonly method: SyntaxNode;
}

interface GoCarrier extends TypedCarrier {
  /** The `*T` in its declaration. */
  readonly type: SyntaxNode;
}

export class GoExtractor implements Extractor<GoMember, GoCarrier> {
  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
  ) {}

  private get typeName(): SyntaxNode {
    return this.singleton.type?.nameNode ?? this.singleton.accessor;
  }

  usualName(): string {
    return `${pascalCase(this.singleton.name)}API`;
  }

  obstacle(): Reason | undefined {
    const { name, at, instanceType } = this.singleton;
    const named = this.project.types.named(instanceType);
    if (structOf(named) && named === this.typeName && !named.parent?.field("type_parameters")) return undefined;
    const message = `${name} is not a plain struct of this workspace, so its methods cannot be listed. Declare the interface by hand, unless it is one.`;
    return { code: "foreign-class", message, at };
  }

  clash(name: string): Span | undefined {
    return this.project.names.holderOf(this.project.packageOf(this.typeName), name)?.span;
  }

  readonly members = once((): GoMember[] => {
    const { project, typeName } = this;
    const isUse = (selection: SyntaxNode): boolean =>
      !project.isTest(selection.file) &&
      project.types.ownerOfMethod(selection.enclosing("method_declaration")) !== typeName &&
      project.types.namedTypeOf(selection.field("operand")) === typeName;
    return uniqueBy(project.types.membersOf(typeName), ({ text }) => text).flatMap((name) =>
      name.parent?.is("method_declaration", "method_elem") && isExported(name.text)
        ? [{ name: name.text, method: name.parent, isUsed: once(() => selectionsOf(project, name).some(isUse)) }]
        : [],
    );
  });

  /** The declarations of parameters and fields of the type, those of closures and function types apart. */
  private readonly declarations = once((): SyntaxNode[] =>
    this.project.names.referencesTo(this.typeName).flatMap((reference) => {
      const type = reference.parent?.is("pointer_type") ? reference.parent : reference;
      const declaration = type.parent;
      const list = declaration?.parent;
      const isParameter =
        declaration?.is("parameter_declaration") && list?.role === "parameters" && list.parent?.is(...FUNCTIONS);
      const isCarrier = (isParameter || declaration?.is("field_declaration")) && declaration?.field("name");
      return declaration && isCarrier && isInstanceType(this.project, this.singleton, type) ? [declaration] : [];
    }),
  );

  carriers(): GoCarrier[] {
    const retyped = new Set(this.declarations().filter(({ file }) => !this.project.isTest(file)));
    const needs = new Map<SyntaxNode, SyntaxNode>();
    // One that keeps the struct makes those that feed it keep it too.
    for (let size = -1; size !== retyped.size; ) {
      size = retyped.size;
      for (const declaration of retyped) {
        const need =
          this.fixedSignature(declaration) ??
          firstOf(declaration.fields("name"), (name) => this.needOfStruct(name, retyped, new Set()));
        if (need) needs.set(declaration, need);
        if (need) retyped.delete(declaration);
      }
    }
    return this.declarations().map((declaration) => {
      const { text, span } = nameOf(declaration);
      const at = needs.get(declaration)?.span;
      const message = `${text} stays a ${this.singleton.name}, because this needs the struct itself.`;
      return {
        name: text,
        at: span,
        type: declaration.field("type") ?? declaration,
        pinned: at && { code: "needs-class", message, at },
      };
    });
  }

  /** Parsing finds no type errors, so `carriers` has followed the values already. */
  carriersReaching(at: Span, retyped: readonly GoCarrier[]): GoCarrier[] {
    return retyped.filter(({ type }) => type.holds(at));
  }

  render(name: string, members: readonly GoMember[], retyped: readonly GoCarrier[]): Rendering {
    const { project, typeName } = this;
    const site = typeName.parent ?? typeName;
    return rendering(project, (edits) => {
      const methods = members.map(({ name: methodName, method }) => {
        const [parameters, result] = ["parameters", "result"].map((role) =>
          method
            .fields(role)
            .map((each) => edits.respell(each, site))
            .join(""),
        );
        return `\t${methodName}${parameters}${result ? ` ${result}` : ""}`.replace(/\n(?=.)/g, "\n\t");
      });
      const code = `// ${name} is what the project needs of a ${typeName.text}.\ntype ${name} interface {\n${methods.join("\n")}\n}`;
      edits.insertBefore(site.parent ?? site, code, true);
      for (const { type } of retyped) edits.replace(type, edits.qualify(project.packageOf(typeName), name, type));
    });
  }

  /** Where the function's type matters: it is used as a value, or an interface or another type has a method of its name. */
  private fixedSignature(declaration: SyntaxNode): SyntaxNode | undefined {
    const { project } = this;
    const callable = declaration.parent?.parent;
    if (!callable?.is(...FUNCTIONS)) return undefined;
    const name = nameOf(callable);
    if (callable.is("function_declaration")) return project.names.referencesTo(name).find((each) => !callOf(each));
    if (this.members().some((member) => member.method === callable && member.isUsed())) return name;
    const inInterface = project.tokensNamed(name.text).find(({ parent }) => parent?.is("method_elem"));
    return inInterface ?? selectionsOf(project, name).find((each) => !callOf(each));
  }

  /** The first place where the variable's value is needed as more than the interface. */
  private needOfStruct(
    variable: SyntaxNode,
    retyped: ReadonlySet<SyntaxNode>,
    seen: Set<SyntaxNode>,
  ): SyntaxNode | undefined {
    const { names, types } = this.project;
    const isRetyped = (name: SyntaxNode | undefined): boolean => name?.parent !== undefined && retyped.has(name.parent);
    const fits = (mention: SyntaxNode): boolean => {
      const member = selectionOn(mention)?.field("field")?.text;
      if (member) return this.members().some((each) => each.name === member && each.isUsed());
      if (assignmentTo(mention)) return true;
      const { parent } = wrapped(mention);
      const call = parent?.is("argument_list") ? parent.parent : undefined;
      if (call) return isRetyped(parametersOf(types.calleeOf(call)?.parent)[argumentsOf(call).indexOf(mention)]?.name);
      const braces = parent?.is("literal_element") ? parent.enclosing("literal_value") : undefined;
      if (braces)
        return types
          .membersOf(types.ofLiteral(braces))
          .some((field) => isRetyped(field) && types.valueInLiteral(braces, field.text) === parent);
      const target = targetOf(mention);
      if (!target || target.text === "_") return target !== undefined;
      const isNewLocal = names.resolve(target) === target && !target.parent?.field("type");
      if (isNewLocal) return seen.has(target) || !this.needOfStruct(target, retyped, seen.add(target));
      return isRetyped(names.resolve(target) ?? types.memberSelected(target));
    };
    const mentions = variable.parent?.is("field_declaration")
      ? selectionsOf(this.project, variable)
      : names.referencesTo(variable);
    return mentions.find((each) => !fits(each));
  }
}
