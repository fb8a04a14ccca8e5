import { constructorsOf, type Member } from "../classes/code/declarations";
import { bind, overloadsFor } from "../classes/code/overloads";
import { argumentsIn, CLOSURES, CREATIONS, callTaking, typeArgumentsOf } from "../classes/code/syntax";
import type { ValueType } from "../classes/code/values";
import type { ClassProject } from "../classes/project";
import type { SyntaxNode } from "../tree/node";

const PASS_THROUGH = [
  ...["parenthesized_expression", "conditional_expression", "switch_expression", "switch_expression_arm"],
  ...["expression_element", "collection_element"],
];

/** The type that the place of an expression asks for, which is what a `new()` there builds. */
export function targetTypeOf(project: ClassProject, node: SyntaxNode): ValueType | undefined {
  const { values } = project;
  const { parent } = node;
  if (!parent) return undefined;
  if (parent.is(...PASS_THROUGH)) return targetTypeOf(project, parent);
  if (parent.is("variable_declarator")) return values.typeWritten(parent.parent?.field("type"));
  if (parent.is("property_declaration", "parameter", "cast_expression"))
    return values.typeWritten(parent.field("type"));
  if (parent.is("assignment_expression", "binary_expression")) return values.typeOf(parent.field("left"));
  if (parent.is("throw_statement", "throw_expression")) return { name: "Exception" };
  if (parent.is("initializer_expression", "collection_expression")) return elementTypeOf(project, parent);
  if (parent.is("argument")) return parameterTypeFor(project, node);
  const returns = parent.is("return_statement", "yield_statement", "arrow_expression_clause", "lambda_expression");
  return returns ? resultTypeAt(project, node) : undefined;
}

function onlyTypeArgument({ values }: ClassProject, type: ValueType | undefined): ValueType | undefined {
  const inner = type?.name === "[]" ? type.node?.parts.slice(0, 1) : typeArgumentsOf(type?.node);
  return inner?.length === 1 ? values.typeWritten(inner[0]) : undefined;
}

function elementTypeOf(project: ClassProject, list: SyntaxNode): ValueType | undefined {
  const owner = list.parent?.is(...CREATIONS, "array_creation_expression") ? list.parent : undefined;
  return onlyTypeArgument(project, owner ? project.typeCreatedBy(owner) : targetTypeOf(project, list));
}

function resultTypeAt(project: ClassProject, node: SyntaxNode): ValueType | undefined {
  const { types, values } = project;
  const closure = node.enclosing(...CLOSURES);
  if (closure && !closure.is("local_function_statement")) {
    const call = callTaking(closure);
    const holder = call?.is(...CREATIONS) ? project.typeCreatedBy(call) : targetTypeOf(project, closure);
    return /^(Func|Lazy)$/.test(holder?.name ?? "")
      ? values.typeWritten(typeArgumentsOf(holder?.node).at(-1))
      : undefined;
  }
  const declared = values.typeWritten(closure?.field("type") ?? types.memberAround(node)?.type);
  const isWrapped = node.parent?.is("yield_statement") || /^(Value)?Task$/.test(declared?.name ?? "");
  return isWrapped ? onlyTypeArgument(project, declared) : declared;
}

function parameterTypeFor(project: ClassProject, value: SyntaxNode): ValueType | undefined {
  const { values } = project;
  const call = callTaking(value);
  const list = value.parent?.parent;
  const callees = call ? calleesOf(project, call, list) : [];
  const mention = values.mentionIn(call);
  if (callees.length === 0 && /^(Add|Push|Enqueue|Insert)$/.test(mention?.token.text ?? ""))
    return onlyTypeArgument(project, values.typeOf(mention?.qualifier));
  const given = argumentsIn(list);
  const index = given.findIndex((each) => each.value === value);
  const [first, ...others] = callees.map(({ parameters }) => {
    const parameter = bind(parameters, given)?.[index];
    const type = values.typeWritten(parameter?.type);
    return parameter?.isVariadic ? onlyTypeArgument(project, type) : type;
  });
  return others.every((other) => other?.name === first?.name) ? first : undefined;
}

function calleesOf(project: ClassProject, call: SyntaxNode, list: SyntaxNode | undefined): readonly Member[] {
  if (call.is("invocation_expression")) return project.values.meaningOf(call).members;
  const own = project.types.around(call);
  const chained = own && (call.child("this") ? own : project.types.baseClassOf(own));
  const type = call.is(...CREATIONS) ? project.typeCreatedBy(call)?.declared : chained;
  return type ? overloadsFor(project, constructorsOf(type), list) : [];
}
