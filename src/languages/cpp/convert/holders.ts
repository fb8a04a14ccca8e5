/** What happens to an object on the heap after its construction. */
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import { type Declaration, declarationsBy, initialiserOf, initialValueOf } from "../syntax/declarations";
import { argumentsOf, calleeName, isNull, operatorOf, outsideParentheses, pathOf } from "../syntax/names";
import type { Site } from "./sites";
import { codeSeeing } from "./traits";

export interface Holding {
  /** The expression that is stored: the site, or the smart pointer made around it. */
  readonly value: SyntaxNode;
  readonly kind: "pointer" | "unique" | "shared";
  /** The variable or field that it goes into. */
  readonly holder: Declaration | undefined;
  /** The `holder.reset(…)` that stores it. */
  readonly reset: SyntaxNode | undefined;
  /** It comes with a deleter. */
  readonly hasDeleter: boolean;
}

export function holdingOf({ names, types }: CppProject, site: Site): Holding | undefined {
  if (site.kind !== "new" && site.kind !== "unique" && site.kind !== "shared") return undefined;
  const smartness = (layer: string | undefined): "unique" | "shared" | undefined =>
    layer === "unique" || layer === "shared" ? layer : undefined;
  const listAround = (node: SyntaxNode): SyntaxNode | undefined =>
    node.parent?.is("argument_list", "initializer_list") ? node.parent : undefined;
  const wrapper = site.kind === "new" ? listAround(site.node)?.parent : undefined;
  const wrapperName =
    wrapper && (calleeName(wrapper) ?? (wrapper.is("compound_literal_expression") ? wrapper.field("type") : undefined));
  const wrapped = smartness(
    wrapperName && !/^make_/.test(wrapperName.text) ? types.written(wrapperName)?.layers[0] : undefined,
  );
  const value = wrapped && wrapper ? wrapper : site.node;
  const list = listAround(value);
  const { parent } = list ?? value;
  const method = parent && list && calleeName(parent);
  const reset = method?.text === "reset" ? parent : undefined;
  const target =
    reset && method
      ? pathOf(method).object
      : parent?.is("assignment_expression", "field_initializer")
        ? parent.parts[0]
        : undefined;
  const statement = parent?.is("init_declarator") ? parent.parent : parent;
  const holder = target
    ? names.variableOf(target)
    : statement && declarationsBy(statement).find((each) => initialiserOf(each) === (list ?? value));
  const held = smartness(holder && types.ofDeclaration(holder)?.layers[0]);
  const kind = held ?? wrapped ?? (site.kind === "new" ? "pointer" : site.kind);
  return {
    value,
    kind,
    holder,
    reset,
    hasDeleter: site.kind === "new" && kind !== "pointer" && (listAround(site.node)?.parts.length ?? 1) > 1,
  };
}

export function mentionsOfVariable({ singletons }: CppProject, variable: Declaration): SyntaxNode[] {
  return singletons.statics.mentionsOf([variable]);
}

/** The call of a method of the pointer itself, as in `pointer.get()`. */
export function ownMethodCall(mention: SyntaxNode, name: string): SyntaxNode | undefined {
  const access = mention.parent;
  return access?.is("field_expression") && operatorOf(access) === "." && access.field("field")?.text === name
    ? access.parent
    : undefined;
}

/** A place where a plain pointer would not do in the smart one's stead, if these are all the values that it gets. */
export function needOfSmartPointer(
  project: CppProject,
  holder: Declaration,
  values: readonly SyntaxNode[],
): SyntaxNode | undefined {
  const isFine = (value: SyntaxNode | undefined): boolean => !value || values.includes(value) || isNull(value);
  if (
    !holder.node.is("declaration", "field_declaration") ||
    declarationsBy(holder.node).length > 1 ||
    project.types.ofDeclaration(holder)?.isReference
  )
    return holder.name;
  if (
    !isFine(initialValueOf(holder)) ||
    (project.singletons.statics.namedBy(holder.name)?.declarations.length ?? 1) > 1
  )
    return holder.name;
  return mentionsOfVariable(project, holder).find((mention) => {
    const { parent, role } = outsideParentheses(mention);
    const reset = ownMethodCall(mention, "reset");
    if (reset) return !values.includes(argumentsOf(reset)[0] ?? reset);
    if (parent?.is("field_initializer")) return !isFine(parent.parts[1]?.parts[0]);
    if (parent?.is("assignment_expression"))
      return role !== "left" || !values.includes(parent.field("right") ?? parent);
    if (parent?.is("binary_expression") && /^[=!]=$/.test(operatorOf(parent) ?? "")) return !parent.parts.some(isNull);
    const isTested = role === "condition" || parent?.is("condition_clause");
    return !isTested && !ownMethodCall(mention, "get") && !/^(->|\*|!|&&|\|\|)$/.test(operatorOf(parent) ?? "");
  });
}

const ENDS_LIFE = /^(close|dispose|destroy|shut_?down|release|deleteLater)$/i;

/** Where an object that one of the sites made is deleted, closed or handed to something that will delete it. */
export function disposalsOf(project: CppProject, type: CppClass, sites: readonly Site[]): SyntaxNode[] {
  const { classes, types } = project;
  const holdings = sites.flatMap((site) => holdingOf(project, site) ?? []);
  const lineage = classes.lineage(type);
  const deletions = holdings.some(({ kind }) => kind === "pointer")
    ? codeSeeing(project, type, "delete_expression").filter((node) => {
        const deleted = types.ofExpression(node.parts.at(-1) ?? node);
        return !!deleted?.type && lineage.includes(deleted.type) && deleted.layers.length === 1;
      })
    : [];
  const variables = [...sites.map(({ variable }) => variable), ...holdings.map(({ holder }) => holder)];
  const endings = [...new Set(variables)].flatMap((variable) => {
    const layer = variable && types.ofDeclaration(variable)?.layers[0];
    return (variable ? mentionsOfVariable(project, variable) : []).filter((mention) => {
      const { parent, role } = outsideParentheses(mention);
      const reset = ownMethodCall(mention, "reset");
      if (layer === "unique" && reset) return argumentsOf(reset).every(isNull);
      if (parent?.is("field_expression"))
        return role === "argument" && ENDS_LIFE.test(parent.field("field")?.text ?? "");
      if (layer !== "pointer") return false;
      const taker = parent?.is("argument_list", "initializer_list") ? parent.parent : undefined;
      const adopts =
        taker && holdingOf(project, { ...(sites[0] as Site), kind: "new", node: mention })?.kind !== "pointer";
      return parent?.is("delete_expression") || adopts;
    });
  });
  const withDeleter = holdings.flatMap(({ hasDeleter, value }) => (hasDeleter ? value : []));
  return [
    ...deletions,
    ...endings.filter((each) => !deletions.some((deletion) => deletion.holds(each))),
    ...withDeleter,
  ];
}
