/** What a class is like, as far as that decides how it can be shared. */
import { firstOf, reachable } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import { type Declaration, hasSpecifier, isLocal, signatureOf } from "../syntax/declarations";
import { calleeName, insideParentheses, lastName, operatorOf, pathOf } from "../syntax/names";

const STATELESS_BASE = /shared_from_this|copyable/i;
const READS = /^(size|length|empty|c?begin|c?end|find|count|contains|c_str|at|front|back|get|load|substr|lock|unlock)$/;
const PLAIN_VALUE = /^(bool|char|short|int|long|float|double|unsigned|signed|s?size_t|u?int\w+_t)\b/;

function foreignBases({ classes }: CppProject, type: CppClass): SyntaxNode[] {
  return classes.lineage(type).flatMap((each) => classes.bases(each).flatMap((base) => (base.type ? [] : base.node)));
}

export function methodsOf({ classes }: CppProject, type: CppClass): CppFunction[] {
  return classes.lineage(type).flatMap((each) => classes.methods(each));
}

/** The constructors that make a new object. */
export function buildersOf({ classes, functions }: CppProject, type: CppClass): CppFunction[] {
  return classes.constructors(type).filter((each) => !each.isDeleted && !functions.copies(each));
}

export function copyOperationsOf({ classes, functions }: CppProject, type: CppClass): CppFunction[] {
  return classes
    .methods(type)
    .filter((each) => (each.kind === "constructor" || isAssignment(each)) && functions.copies(each));
}

export function isAssignment({ name }: CppFunction): boolean {
  return /^operator\s*=$/.test(name);
}

export function isVirtual({ first }: CppFunction): boolean {
  return hasSpecifier(first.node, "virtual") || signatureOf(first)?.child("virtual_specifier") !== undefined;
}

export function unimplementedMethod(project: CppProject, type: CppClass): CppFunction | undefined {
  const methods = methodsOf(project, type).filter(({ kind, owner }) => kind !== "destructor" || owner === type);
  const isPure = ({ first }: CppFunction): boolean => /=\s*0\s*;$/.test(first.node.text);
  return methods.find(
    (each) =>
      isPure(each) &&
      !methods.some((other) => other.name === each.name && other.owner !== each.owner && !isPure(other)),
  );
}

/** `shared_from_this` works only while a `shared_ptr` owns the object. */
export function sharesItself(project: CppProject, type: CppClass): boolean {
  return foreignBases(project, type).some(({ text }) => text.includes("enable_shared_from_this"));
}

/** Whether a base keeps the compiler from writing copy operations. */
export function inheritsNoCopying(project: CppProject, type: CppClass): boolean {
  const isClosed = (base: CppClass): boolean =>
    copyOperationsOf(project, base).some((each) => each.isDeleted || each.visibility === "private");
  return (
    project.classes.lineage(type).slice(1).some(isClosed) ||
    foreignBases(project, type).some(({ text }) => /copyable|^QObject$/i.test(text))
  );
}

/** The class, its bases and the classes of the objects that it owns. */
export function partsOf({ classes, types }: CppProject, type: CppClass): CppClass[] {
  const owned = (each: CppClass): CppClass[] =>
    classes
      .fields(each)
      .map(types.ofDeclaration)
      .flatMap((held) => (held?.isReference || held?.layers.includes("pointer") ? [] : (held?.type ?? [])));
  return [...reachable([type], (each) => [...classes.lineage(each), ...owned(each)])];
}

export function needsDestroying(project: CppProject, type: CppClass): boolean {
  const { classes, types } = project;
  const isPlain = (field: Declaration): boolean => {
    const held = types.ofDeclaration(field);
    return (
      !!held && (held.isReference || held.layers[0] === "pointer" || !!held.declared || PLAIN_VALUE.test(held.name))
    );
  };
  return partsOf(project, type).some(
    (each) =>
      classes.destructor(each)?.definitions.length ||
      foreignBases(project, each).length > 0 ||
      !classes.fields(each).every(isPlain),
  );
}

/** A place that makes it matter when an instance is destroyed. Freeing memory is none. */
export function destructionEffect(project: CppProject, type: CppClass): SyntaxNode | undefined {
  const { classes, execution, names, singletons } = project;
  const acts = (node: SyntaxNode): boolean => {
    const name = calleeName(node);
    if (name)
      return !/^(free|clear|reset|store)$/.test(name.text) && !READS.test(name.text) && !singletons.isOwnState(node);
    const target = writtenBy(node) ?? (operatorOf(node) === "<<" ? node.field("left") : undefined);
    const variable = target && names.variableOf(target);
    const isOwn = variable && (isLocal(variable) || classes.fields(type).includes(variable));
    return (
      !!target && !singletons.isOwnState(target) && (!isOwn || !!project.types.ofDeclaration(variable)?.isReference)
    );
  };
  return firstOf(partsOf(project, type), (each) => {
    const code = (classes.destructor(each)?.definitions ?? []).flatMap((definition) => definition.fields("body"));
    const resource = classes
      .fields(each)
      .find(({ node }) =>
        /^(o?fstream|j?thread|lock_guard|unique_lock)$/.test(lastName(node.field("type"))?.text ?? ""),
      );
    return code.flatMap((body) => execution.evaluatedIn(body)).find(acts) ?? resource?.name;
  });
}

function writtenBy(node: SyntaxNode): SyntaxNode | undefined {
  return node.is("assignment_expression")
    ? node.field("left")
    : node.is("update_expression")
      ? node.field("argument")
      : undefined;
}

/** A place that changes an instance after its construction. */
export function mutationOf(project: CppProject, type: CppClass): SyntaxNode | undefined {
  const { classes, functions, names, singletons } = project;
  const fields = classes.lineage(type).flatMap((each) => classes.fields(each));
  const isField = (outer: SyntaxNode | undefined): boolean => {
    const node = insideParentheses(outer);
    const variable = node && names.variableOf(node);
    return (!!variable && fields.includes(variable)) || (!!node && isField(node.field("argument")));
  };
  const changes = (node: SyntaxNode, isConst: boolean): boolean => {
    if (isField(writtenBy(node))) return true;
    if (isConst) return false;
    if (node.is("binary_expression"))
      return (
        operatorOf(node) === "<<" &&
        /stream/.test(project.types.ofExpression(node.parts[0] ?? node)?.name ?? "") &&
        isField(node.field("left"))
      );
    if (node.is("return_statement")) {
      const returner = functions.around(node);
      const returned = returner && project.types.ofDeclaration(returner.first);
      return !!returned?.isReference && !returned.isConst && isField(node.parts[0]);
    }
    const name = calleeName(node);
    return !!name && !READS.test(name.text) && isField(pathOf(name).object) && !isEveryConst(functions.namedBy(name));
  };
  const inMethod = firstOf(
    methodsOf(project, type).filter((each) => each.kind === "method" && !isAssignment(each)),
    (method) =>
      method.definitions
        .flatMap((each) =>
          each.descendants(
            "assignment_expression",
            "update_expression",
            "call_expression",
            "binary_expression",
            "return_statement",
          ),
        )
        .find((node) => changes(node, isEveryConst([method]))),
  );
  const open = classes
    .lineage(type)
    .flatMap(classes.members)
    .filter(({ declaration, visibility }) => visibility === "public" && fields.includes(declaration));
  const fromOutside = (): SyntaxNode | undefined =>
    open
      .flatMap(({ declaration }) => singletons.statics.mentionsOf([declaration]))
      .filter((mention) => mention.is("field_expression") && functions.around(mention)?.kind !== "constructor")
      .flatMap((mention) => mention.ancestry().slice(1, 3))
      .find((node) => changes(node, false));
  return inMethod ?? fromOutside() ?? foreignBases(project, type).find(({ text }) => !STATELESS_BASE.test(text));
}

function isEveryConst(methods: readonly CppFunction[]): boolean {
  return methods.length > 0 && methods.every(({ first }) => hasSpecifier(signatureOf(first) ?? first.name, "const"));
}

/** The nodes of these kinds in every file that can use the class. */
export function codeSeeing(project: CppProject, type: CppClass, ...kinds: readonly string[]): SyntaxNode[] {
  const files = project
    .filesMentioning(type.name)
    .filter((file) => project.includes.visibleFrom(file).has(type.node.file));
  const near = files.flatMap((file) => [file, project.includes.sourceOf(file) ?? file]);
  return [...new Set(near)].flatMap((file) => project.tree(file)?.descendants(...kinds) ?? []);
}

export function identityTestOf(project: CppProject, type: CppClass): SyntaxNode | undefined {
  const isAddress = (side: SyntaxNode): boolean => {
    const found = project.types.ofExpression(side);
    return found?.type === type && found.layers.length === 1;
  };
  return codeSeeing(project, type, "binary_expression").find(
    (node) => /^[=!]=$/.test(operatorOf(node) ?? "") && node.parts.every(isAddress) && !isAssignmentCode(project, node),
  );
}

function isAssignmentCode({ functions }: CppProject, node: SyntaxNode): boolean {
  const around = functions.around(node);
  return around !== undefined && isAssignment(around);
}
