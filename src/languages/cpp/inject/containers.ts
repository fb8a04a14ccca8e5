import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { returnedBy } from "../singletons/slots";
import { declarationsBy, hasSpecifier, initialiserOf, PARAMETERS } from "../syntax/declarations";
import { calleeName, pathOf } from "../syntax/names";

import { type ConstructionSink, convert, isByValue } from "./construction-sink";

const SEQUENCES = /^(vector|deque|list|forward_list|queue|stack|priority_queue|optional|(unordered_)?(multi)?set)$/;
const MAPS = /^(unordered_)?(multi)?map$/;

export function isContainer(name: string): boolean {
  return SEQUENCES.test(name) || MAPS.test(name);
}

/** A standard container builds elements only where its variable is told to. */
export function followContainer(
  project: CppProject,
  sink: ConstructionSink,
  name: SyntaxNode,
  token: SyntaxNode,
): void {
  const { whole } = pathOf(name);
  const holder =
    whole.role === "type" && whole.parent?.is("declaration", "field_declaration", "function_definition", ...PARAMETERS)
      ? whole.parent
      : undefined;
  if (whole.role === "scope") return;
  if (!holder) sink.unknown(token, `is kept in a ${name.text} that cannot be followed`);
  const isMap = MAPS.test(name.text);
  const filled = (list: SyntaxNode | undefined): void => {
    if (!list?.is("argument_list", "initializer_list") || list.parts.length === 0) return;
    const isCount =
      list.parts.length === 1 &&
      !list.text.startsWith("{") &&
      project.types.ofExpression(list.parts[0] ?? list)?.name !== name.text;
    if (isMap || isCount || name.text === "optional") sink.unknown(list, `is built by a ${name.text}`);
    else if (list.text.startsWith("{")) for (const each of list.parts) convert(project, sink, each);
  };
  for (const declaration of holder ? declarationsBy(holder) : []) {
    if (declaration.kind === "function") {
      if (!isByValue(declaration.declarator) && !hasSpecifier(declaration.node, "const"))
        sink.unknown(token, `is kept in a ${name.text} that cannot be followed`);
      for (const value of returnedBy(declaration.node)) filled(value);
      continue;
    }
    filled(initialiserOf(declaration));
    const initialisers = project
      .occurrences(declaration.name.text)
      .flatMap(({ token: each }) =>
        each?.parent?.is("field_initializer") && project.names.variableOf(each) === declaration ? [each] : [],
      );
    for (const mention of new Set([...project.singletons.statics.mentionsOf([declaration]), ...initialisers])) {
      const { parent } = mention;
      const call = parent?.role === "function" ? parent.parent : undefined;
      const method = (call && calleeName(call)?.text) ?? "";
      const list = call?.field("arguments");
      if (parent?.is("field_initializer")) filled(parent.parts[1]);
      else if (parent?.is("assignment_expression") && mention.role === "left") filled(parent.field("right"));
      else if (
        isMap
          ? parent?.is("subscript_expression") || /emplace|insert/.test(method)
          : method === "resize" && list?.parts.length === 1
      )
        sink.unknown(mention, `is built by a ${name.text}`);
      else if (call && list && /^emplace/.test(method)) {
        if (method === "emplace" && /^(vector|deque|list)$/.test(name.text))
          sink.unknown(mention, `is built by a ${name.text}`);
        else sink.construction(call, { kind: "list", list, isImplicit: false }, list.parts);
      } else if (
        /^push/.test(method) ||
        (/^(insert|resize|assign)$/.test(method) && list?.parts.at(-1)?.is("initializer_list"))
      )
        convert(project, sink, list?.parts.at(-1) ?? mention);
    }
  }
}
