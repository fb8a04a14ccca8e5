import { memoize } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import {
  bodyOf,
  type Declaration,
  declarationsBy,
  hasSpecifier,
  initialValueOf,
  isLocal,
} from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { argumentsOf, calleeName, callNamedBy, lastName, NAMES, pathOf } from "../syntax/names";
import type { StaticVariable } from "./singleton";

export function hasStaticStorage(declaration: Declaration): boolean {
  const { node, kind } = declaration;
  if (kind !== "variable" || hasSpecifier(node, "thread_local") || hasSpecifier(node, "__thread")) return false;
  return hasSpecifier(node, "static") || (node.is("declaration") && !isLocal(declaration));
}

/** Variables with static storage, and the places that mention them. */
export class Statics {
  constructor(private readonly project: CppProject) {}

  /** The one that a name, or the call of a function that stands in for it, means. */
  namedBy(expression: SyntaxNode): StaticVariable | undefined {
    const { names } = this.project;
    if (!expression.is("call_expression")) {
      const variable =
        expression.is("field_expression") && !expression.field("argument")?.is("this")
          ? undefined
          : names.variableOf(expression);
      return variable && hasStaticStorage(variable) ? this.of(variable) : undefined;
    }
    const name = argumentsOf(expression).length === 0 ? calleeName(expression) : undefined;
    const [callee] = name && !pathOf(name).object ? this.project.functions.namedBy(name) : [];
    const held = callee && this.heldBy(callee);
    return held && this.of(held);
  }

  readonly of = memoize((variable: Declaration): StaticVariable => {
    const [declaration = variable] = isLocal(variable) ? [] : this.project.names.resolve(variable.name);
    const declarations = isLocal(variable) ? [variable] : this.declarationsOf(declaration);
    const [first = declaration] = declarations;
    if (first !== variable) return this.of(first);
    const around = isLocal(variable) ? this.project.functions.around(variable.node) : undefined;
    const holder = around && this.heldBy(around) ? around : undefined;
    let mentions: SyntaxNode[] | undefined;
    const find = (): SyntaxNode[] => (holder ? this.callsOf(holder) : this.mentionsOf(declarations));
    return {
      declaration: variable,
      declarations,
      holder,
      get mentions() {
        mentions ??= find();
        return mentions;
      },
    };
  });

  /** What is ever put into a local variable. */
  valuesOf(local: Declaration): SyntaxNode[] {
    const assigned = this.mentionsOf([local]).flatMap(({ role, parent }) =>
      role === "left" && parent?.is("assignment_expression") ? (parent.field("right") ?? []) : [],
    );
    return [initialValueOf(local) ?? [], assigned].flat();
  }

  /** The expressions that mean a variable of any kind. */
  mentionsOf(declarations: readonly Declaration[]): SyntaxNode[] {
    const [first] = declarations;
    if (!first) return [];
    const scope = isLocal(first) ? (first.node.enclosing("function_definition") ?? first.node.root) : undefined;
    const tokens = scope
      ? scope.descendants("identifier").filter(({ text }) => text === first.name.text)
      : this.tokensSeeing(first);
    return tokens
      .filter((token) => !declarations.some(({ name }) => name === token))
      .filter((token) => this.project.names.resolve(token).some((each) => declarations.includes(each)))
      .map((token) => {
        const { whole, object } = pathOf(token);
        return object ? (whole.parent ?? whole) : whole;
      });
  }

  /** The variable of a function that does nothing but hand out a mutex, a flag or a pointer that can be written. */
  private readonly heldBy = memoize(({ definitions: [definition], first }: CppFunction): Declaration | undefined => {
    const [statement, exit, ...more] = (definition && bodyOf(definition)?.parts) ?? [];
    const [variable] = statement ? declarationsBy(statement) : [];
    if (!variable || more.length > 0 || !hasStaticStorage(variable) || exit?.parts[0]?.text !== variable.name.text)
      return undefined;
    const type = this.project.types.ofDeclaration(first);
    const isState = type && (type.layers.length > 0 || /mutex|once_flag|bool/i.test(type.name));
    const startsEmpty = !/\bnew\b|make_/.test(variable.node.text);
    return isState && type.isReference && startsEmpty ? variable : undefined;
  });

  private callsOf(holder: CppFunction): SyntaxNode[] {
    const tokens = this.tokensSeeing(holder.first).filter((token) =>
      this.project.functions.namedBy(token).includes(holder),
    );
    return tokens.flatMap((token) => callNamedBy(token) ?? []);
  }

  private declarationsOf(declaration: Declaration): Declaration[] {
    const { names } = this.project;
    const scope = names.scopeOf(declaration);
    const others = this.filesSeeing(declaration).flatMap(
      (file) => names.declaredIn(file).get(declaration.name.text) ?? [],
    );
    const same = others.filter((each) => each.kind === "variable" && names.scopeOf(each) === scope);
    const external = same.filter(({ node }) => hasSpecifier(node, "extern"));
    const seen = names
      .resolve(declaration.name)
      .concat(typeof scope === "string" ? names.lookup(declaration.name.text, declaration.node) : []);
    return [
      ...new Set([...seen.filter(({ node }) => hasSpecifier(node, "extern")), ...external, declaration, ...same]),
    ];
  }

  private filesSeeing({ name }: Declaration): string[] {
    const { project } = this;
    return project
      .files()
      .filter((file) => project.includes.visibleFrom(file).has(name.file) && project.mayDeclare(file, name.text));
  }

  /** With those in code that macros stand for. */
  private tokensSeeing(declaration: Declaration): SyntaxNode[] {
    const { project } = this;
    const word = declaration.name.text;
    const files = this.filesSeeing(declaration);
    const written = files.flatMap((file) => project.occurrencesIn(file, word).flatMap(({ token }) => token ?? []));
    if (project.macrosMentioning(word).length === 0) return written;
    const scope = project.names.scopeOf(declaration);
    const declared = [
      ...files.flatMap((file) => [...project.names.declaredIn(file).values()].flat()),
      ...(typeof scope === "object" ? project.classes.members(scope).map((member) => member.declaration) : []),
    ];
    const expanded = declared.filter(({ node }) => macroCallOf(node)).flatMap(({ node }) => node.descendants(...NAMES));
    return [...written, ...new Set(expanded.filter((token) => lastName(token)?.text === word))];
  }
}
