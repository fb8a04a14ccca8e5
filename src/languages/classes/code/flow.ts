import type { Flow } from "../../tree/flow";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { type ClassType, constructorsOf, isInstanceInitialiser, isStorage, type Member } from "./declarations";
import { overloadsFor } from "./overloads";
import { CALLS, CLOSURES, CREATIONS, callTaking, isInNameof, nameIn, operandsOf, THROWS, writeTo } from "./syntax";

const FUNCTIONS = ["method", "constructor", "compact_constructor", "property", "indexer", "event", "destructor"]
  .concat("operator", "conversion_operator")
  .map((kind) => `${kind}_declaration`);
const CHAINS = ["explicit_constructor_invocation", "constructor_initializer"];
const LOOPS = ["for", "enhanced_for", "foreach", "while", "do"].map((kind) => `${kind}_statement`);

/** Library types that hold values and touch nothing else. */
const PURE_TYPE =
  /^(\w*(List|Map|Set|Queue|Deque|Stack|Dictionary|Bag|Collection|Exception|Lock|LockSlim|Comparer)|Atomic\w+|String(Builder|Buffer|Joiner)?|string|[oO]bject|Objects|Math|MathF|Arrays?|Collections|Collectors|Enumerable|Optional|Integer|Long|Double|Boolean|Character|int|Big(Decimal|Integer)|Vector|Hashtable|Properties|Lazy|LongAdder|Pattern|Regex|Duration|TimeSpan|Interlocked|Volatile|LazyInitializer|\[\])$/;
const RUNS_ITS_ARGUMENT = /^(forEach|ForEach|computeIfAbsent|ifPresent|orElseGet|removeIf|EnsureInitialized)$/;

export function classFlow(project: ClassProject): Flow {
  const { types } = project;
  const memberAt = (node: SyntaxNode): Member | undefined => {
    const member = types.memberAround(node);
    return member?.node === node ? member : undefined;
  };
  return {
    functions: FUNCTIONS,
    closures: CLOSURES,
    branches: {
      if_statement: ["condition"],
      while_statement: ["condition"],
      for_statement: ["init", "initializer", "condition"],
      enhanced_for_statement: ["value"],
      foreach_statement: ["right"],
      ternary_expression: ["condition"],
      conditional_expression: ["condition"],
      conditional_access_expression: ["condition"],
      switch_block: [],
      switch_body: [],
      switch_expression_arm: [],
      catch_clause: [],
      assert_statement: [],
      preproc_if: [],
    },
    loops: LOOPS,
    tries: ["try_statement", "try_with_resources_statement"],
    exits: ["return_statement", "break_statement", "continue_statement", "goto_statement", ...THROWS],
    shortCircuits: ["&&", "||", "??", "??="],
    defers: (node) =>
      node.is("query_expression") ||
      (project.dialect.id === "csharp" &&
        node.is("method_declaration") &&
        node.descendants("yield_statement").length > 0),
    runsInPlace: (closure) => RUNS_ITS_ARGUMENT.test(nameIn(callTaking(closure))?.text ?? ""),
    // A static initialiser is a unit of its own, which runs when its field is first read.
    classInitialisedBy: (node) => {
      const isCandidate = node.parent?.is("class_body", "declaration_list", "enum_body", "enum_body_declarations");
      const member = isCandidate && !node.is(...FUNCTIONS) ? memberAt(node) : undefined;
      return member && (member.isStatic ? node : member.owner.node);
    },
    partsOf: (unit) => {
      const type = types.declaredBy(unit);
      if (type) return initialisersOf(type).concat(baseConstruction(project, type));
      const code = unit.children.filter((each) => each.role === "body" || each.is("block", "arrow_expression_clause"));
      if (unit.is(...CLOSURES)) return code;
      const member = memberAt(unit);
      if (!member || !unit.is(...FUNCTIONS)) return [unit];
      const accessors = unit.field("accessors")?.parts ?? [];
      return [unit.child("constructor_initializer") ?? [], code, accessors, member.value ?? []].flat();
    },
    runsBefore: (node) => {
      const member = memberAt(node);
      if (!member || (member.kind !== "constructor" && !isInstanceInitialiser(member))) return [];
      const own = initialisersOf(member.owner).filter(
        (each) => member.kind === "constructor" || each.end <= node.start,
      );
      return [...baseConstruction(project, member.owner), ...own];
    },
    calleesOf: (node) => calleesOf(project, node),
    isEffect: (node, hasKnownCallee) => isEffect(project, node, hasKnownCallee),
  };
}

function initialisersOf(type: ClassType): SyntaxNode[] {
  return type.members.filter(isInstanceInitialiser).map(({ node }) => node);
}

/** What the bases run for a constructor that names none of theirs. */
function baseConstruction({ types }: ClassProject, type: ClassType): SyntaxNode[] {
  return types
    .lineageOf(type)
    .slice(1)
    .flatMap((base) => [
      ...initialisersOf(base),
      ...constructorsOf(base).flatMap(({ node, parameters }) => (parameters.length === 0 ? [node] : [])),
    ]);
}

/** The methods or properties that take the member's place in subtypes. */
export function overridersOf({ types }: ClassProject, member: Member): Member[] {
  if (member.isStatic || member.visibility === "private") return [];
  const matches = ({ name, kind, parameters }: Member): boolean =>
    name === member.name && kind === member.kind && parameters.length === member.parameters.length;
  return types.descendantsOf(member.owner).flatMap(({ members }) => members.filter(matches));
}

function calleesOf(project: ClassProject, node: SyntaxNode): SyntaxNode[] {
  const { types, values } = project;
  if (node.is(...CREATIONS, ...CHAINS, "enum_constant")) {
    const type = constructedBy(project, node);
    const constructors = type ? overloadsFor(project, constructorsOf(type), node.child("argument_list")) : [];
    return type ? [type.node, ...constructors.map((each) => each.node)] : [];
  }
  const mention = values.mentionIn(node);
  if (mention?.node !== node || isInNameof(node)) return [];
  const { members, variable } = values.meaningOf(node);
  if (variable) return variable.nameNode.parent?.is("local_function_statement") ? [variable.nameNode.parent] : [];
  return members.flatMap((member) => {
    const singleton = member.isStatic ? project.singletons().find(({ slot }) => slot === member) : undefined;
    if (singleton) return [member.node, ...singleton.building.filter((each) => each.is(...CLOSURES))];
    if (member.kind !== "property" && (member.kind !== "method" || !mention.argumentList)) return [];
    const isBaseCall = mention.qualifier?.is("super", "base") || types.around(node) === undefined;
    return [member, ...(isBaseCall ? [] : overridersOf(project, member))].flatMap((each) =>
      each.body ? each.node : [],
    );
  });
}

function constructedBy(project: ClassProject, node: SyntaxNode): ClassType | undefined {
  if (node.is(...CREATIONS)) return project.typeCreatedBy(node)?.declared;
  const own = project.types.around(node);
  return own && node.child("super", "base") ? project.types.baseClassOf(own) : own;
}

function isEffect(project: ClassProject, node: SyntaxNode, hasKnownCallee: boolean): boolean {
  const { values } = project;
  if (node.is(...THROWS, "await_expression")) return !isOwnGuard(project, node);
  if (node.is(...CREATIONS)) return !hasKnownCallee && !PURE_TYPE.test(project.typeCreatedBy(node)?.name ?? "");
  if (node.is(...CALLS)) return !hasKnownCallee && !isPureCall(project, node);
  if (node.is("array_access", "element_access_expression"))
    return writeTo(node) !== undefined && !isOwned(project, node);
  const mention = values.mentionIn(node);
  if (mention?.node !== node || isOwnState(project, node)) return false;
  if (writeTo(node)) return !isOwned(project, node);
  const member = values.memberOf(node);
  if (!member) return /^(Now|UtcNow|Today|TickCount)$/.test(mention.token.text);
  return member.isStatic && isStorage(member) && !member.isReadOnly && values.isReassigned(member);
}

/** A singleton's check against a second instance, which never fires for the first. */
function isOwnGuard(project: ClassProject, node: SyntaxNode): boolean {
  const condition = node.enclosing("if_statement")?.field("condition");
  return condition?.descendants("identifier").some((each) => isOwnState(project, each)) ?? false;
}

function isOwnState(project: ClassProject, node: SyntaxNode): boolean {
  const member = project.values.memberOf(node);
  return (
    member?.isStatic === true && project.singletons().some(({ slot, guards }) => [slot, ...guards].includes(member))
  );
}

/** Whether the expression is a local, or a part of the object at hand. */
function isOwned(project: ClassProject, node: SyntaxNode): boolean {
  const { values } = project;
  if (node.is("array_access", "element_access_expression"))
    return operandsOf(node)
      .slice(0, 1)
      .every((each) => isOwned(project, each));
  const mention = values.mentionIn(node);
  if (!mention || isOwnState(project, node)) return true;
  if (mention.qualifier) return !values.memberOf(node)?.isStatic && isOwned(project, mention.qualifier);
  const { variable, members } = values.meaningOf(node);
  return variable !== undefined || members.some(({ isStatic }) => !isStatic);
}

function isPureCall(project: ClassProject, call: SyntaxNode): boolean {
  const { values } = project;
  const mention = values.mentionIn(call);
  const qualifier = mention?.qualifier;
  if (!qualifier) return mention?.token.text === "nameof";
  if (isOwnState(project, qualifier)) return true;
  if (qualifier.is(...CALLS) && !values.memberOf(qualifier)) return isPureCall(project, qualifier);
  const type = values.typeOf(qualifier);
  return type
    ? PURE_TYPE.test(type.name) && isOwned(project, qualifier)
    : PURE_TYPE.test(nameIn(qualifier)?.text ?? qualifier.text);
}
