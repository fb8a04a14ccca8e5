import { memoize, once } from "../../../model/memo";
import type { Holders } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import {
  type ClassType,
  constructorsOf,
  isInstanceInitialiser,
  isStorage,
  type Member,
  type Variable,
} from "../code/declarations";
import { bind } from "../code/overloads";
import { argumentsIn, operandsOf, unwrap, writeTo } from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isMachinery } from "../recognition/uses";
import { runOnSelf, terminalConstructorsOf } from "./construction-order";
import { hostOf, isInner, staticClosureAround } from "./owners";

/** The declarations are the names of parameters and fields. */
export function classHolders(project: ClassProject, singleton: ClassSingleton): Holders {
  const { names, types, values, dialect } = project;
  const useNodes = new Set(project.usesOf(singleton).map(({ node }) => node));
  const isInstance = (type: SyntaxNode | undefined): boolean => names.typeOf(type) === singleton.instanceType;
  const fieldNamedBy = (name: SyntaxNode): Member | undefined =>
    types.around(name)?.members.find((each) => each.nameNode === name && isStorage(each));
  const written = (mentions: readonly { node: SyntaxNode }[]): (SyntaxNode | undefined)[] =>
    mentions.flatMap(({ node }) => (writeTo(node) ? [writeTo(node)?.field("right")] : []));

  const argumentsFor = ({ nameNode }: Variable): (SyntaxNode | undefined)[] | undefined => {
    const member = types.memberAround(nameNode);
    const parameter = member?.parameters.find((each) => each.nameNode === nameNode);
    if (!member || !parameter) return undefined;
    const { owner } = member;
    const isOpen =
      member.kind === "constructor"
        ? project.outsideConstructionsOf(owner).length > 0
        : !member.isStatic && member.visibility !== "private";
    if (isOpen || member.parameters.some(({ mode }) => mode)) return [undefined];
    const sites =
      member.kind === "constructor"
        ? project.constructionsOf(owner).sites.filter(({ targets }) => targets.includes(member))
        : values.mentionsOf(member);
    return sites.map(({ argumentList }) => {
      const given = argumentsIn(argumentList);
      return given[bind(member.parameters, given)?.indexOf(parameter) ?? -1]?.value;
    });
  };

  /** Where every constructor sets the field by a plain statement, the members that may run ahead of that. */
  const runBeforeSet = memoize((field: Member): Set<Member> | undefined => {
    const earlier = field.owner.members.filter(isInstanceInitialiser).map(({ node }) => node);
    if (field.value)
      return runOnSelf(
        project,
        field.owner,
        earlier.filter(({ end }) => end <= field.node.start),
      );
    const constructors = terminalConstructorsOf(field.owner);
    for (const { body } of constructors) {
      const statements = operandsOf(body);
      const sets = (each: SyntaxNode): boolean =>
        values.memberOf((each.parts.length === 1 ? each.parts[0] : each)?.field("left")) === field;
      if (!statements.some(sets)) return undefined;
      earlier.push(...statements.slice(0, statements.findIndex(sets)));
    }
    return constructors.length > 0 ? runOnSelf(project, field.owner, earlier) : undefined;
  });

  const fieldsAt = (type: ClassType, member: Member | undefined, node: SyntaxNode): Member[] => {
    const isBuilt = member !== undefined && member.kind !== "constructor" && !isInstanceInitialiser(member);
    const fields = types
      .lineageOf(type)
      .flatMap(({ members }) => members.filter((each) => isStorage(each) && !each.isStatic && isInstance(each.type)))
      .filter((field) => types.membersNamed(type, field.name).includes(field) && types.isAccessible(field, node))
      .filter((field) => isBuilt && runBeforeSet(field)?.has(member) === false);
    const { outer } = type;
    return outer && isInner(type) && member ? [...fields, ...fieldsAt(outer, member, node)] : fields;
  };

  const isOnlyObject = once((): boolean => {
    const { type, stores, creation } = singleton;
    const { sites, unclear } = project.constructionsOf(type);
    const isOwn = (node: SyntaxNode): boolean => isMachinery(singleton, node) || node === creation;
    return (
      unclear.length === 0 &&
      sites.every(({ kind, node }) => kind === "this" || isOwn(node)) &&
      stores.every(({ node }) => isMachinery(singleton, node))
    );
  });

  return {
    isField: (declaration) => fieldNamedBy(declaration) !== undefined,
    isUse: (expression) => useNodes.has(unwrap(expression)),
    valuesOf: (declaration) => {
      const field = fieldNamedBy(declaration);
      if (field) return [...(field.value ? [field.value] : []), ...written(values.mentionsOf(field))];
      const variable = dialect.variableNamedBy(declaration);
      return variable
        ? [...(argumentsFor(variable) ?? [variable.value]), ...written(values.mentionsOfVariable(variable))]
        : [undefined];
    },
    declarationReadBy: (expression) => {
      const node = unwrap(expression);
      const isChecked = /^(requireNonNull|checkNotNull)$/.test(values.mentionIn(node)?.token.text ?? "");
      const isGuarded = node.field("operator")?.text === "??" && node.field("right")?.is("throw_expression");
      const read = isChecked ? argumentsIn(node.field("arguments"))[0]?.value : isGuarded ? node.field("left") : node;
      const { variable, members } = values.meaningOf(read);
      return variable?.nameNode ?? members.find((each) => isStorage(each) && !each.isStatic)?.nameNode;
    },
    visibleAt: (node) => {
      const { type, member } = hostOf(project, node);
      if (!type || staticClosureAround(node) || (member?.nameNode === node && member.kind !== "constructor")) return [];
      const primary = constructorsOf(type).find(
        (each) => each.node === each.parameterList && !member?.isStatic && member?.kind !== "constructor",
      );
      const parameters = [...(member?.parameters ?? []), ...(primary?.parameters ?? [])].filter(
        ({ nameNode, type: declared, isVariadic }) =>
          !isVariadic &&
          isInstance(declared) &&
          (member?.nameNode === node || names.variableAt(nameNode.text, node)?.nameNode === nameNode),
      );
      return [...parameters, ...(member?.isStatic ? [] : fieldsAt(type, member, node))].map(({ nameNode }) => nameNode);
    },
    selfAt: (node) => {
      const { type, member } = hostOf(project, node);
      if (type !== singleton.type || !member || member.isStatic || staticClosureAround(node)) return undefined;
      const isEarly = member.kind === "constructor" || isInstanceInitialiser(member);
      const hasNoThis =
        member.chain?.node.holds(node) ||
        member.nameNode === node ||
        (dialect.id === "csharp" && member.value?.holds(node));
      return !hasNoThis && !(isEarly && useNodes.has(node)) && isOnlyObject() ? type.node : undefined;
    },
  };
}

/** The name of the parameter for which every construction passes the accessor, in a class with one constructor. */
export function parameterFilledWithInstance(
  { project, singleton }: { project: ClassProject; singleton: ClassSingleton },
  type: ClassType,
): string | undefined {
  const [only, other] = constructorsOf(type);
  const candidates = other
    ? []
    : (only?.parameters ?? []).filter((each) => project.names.typeOf(each.type) === singleton.instanceType);
  const holders = candidates.length > 0 ? classHolders(project, singleton) : undefined;
  return candidates.find(({ nameNode }) => {
    const given = holders?.valuesOf(nameNode) ?? [];
    return given.length > 0 && given.every((value) => value && holders?.isUse(value));
  })?.nameNode.text;
}
