import { type ClassType, hasModifier } from "../../classes/code/declarations";
import { lastName, pathOf } from "../../classes/code/syntax";
import { type ConvertSpelling, hasOpenSlot } from "../../classes/convert/spelling";
import type { ClassEdits } from "../../classes/edits";
import type { ClassProject } from "../../classes/project";
import type { SyntaxNode } from "../../tree/node";
import { javaMisfit } from "./misfit";
import { javaMachinery } from "./templates";

export function javaConversion(project: ClassProject): ConvertSpelling {
  return {
    hasProperties: false,
    resettableStyle: "double-checked",
    usualAccessorName: () => "getInstance",
    slotName: (_edits, _home, style, old) => {
      const isConstant = !hasOpenSlot(style);
      return old && isConstant === (old === old.toUpperCase()) ? old : isConstant ? "INSTANCE" : "instance";
    },
    misfit: (type, singleton, style, constructors) => javaMisfit(project, type, singleton, style, constructors),
    machinery: javaMachinery,
    reshape,
    closeCopies,
    redirect: (edits, { site: { node, argumentList } }, { owner, name, form }) => {
      if (node.is("method_reference"))
        edits.replace(node, form === "read" ? `() -> ${owner}.${name}` : `${owner}::${name}`);
      else if (form === "call-with-arguments" && argumentList)
        edits.replace({ ...node.span, end: argumentList.start }, `${owner}.${name}`);
      else if (form === "read" && node.parent?.is("expression_statement")) edits.removeStatement(node.parent);
      else edits.replace(node, `${owner}.${name}${form === "read" ? "" : "()"}`);
    },
  };
}

function reshape(edits: ClassEdits, type: ClassType, style: string): void {
  const keyword = type.node.child("class", "enum");
  if (!keyword || keyword.is("enum") === (style === "enum")) return;
  if (keyword.is("enum")) {
    edits.replace(keyword, `${type.outer && !hasModifier(type, "static") ? "static " : ""}final class`);
    return;
  }
  for (const modifier of type.modifiers.filter(({ text }) => text === "final" || text === "static"))
    edits.replace({ ...modifier.span, end: modifier.end + 1 }, "");
  edits.replace(keyword, "enum");
}

function closeCopies(
  edits: ClassEdits,
  type: ClassType,
  style: string,
  fetch: string | undefined,
  slotPath: string | undefined,
): string[] {
  const { types } = edits.project;
  const isNamed = (name: string) => (base: SyntaxNode) => lastName(pathOf(base) ?? "") === name;
  const cloneable = type.baseNodes.find(isNamed("Cloneable"));
  const list = cloneable?.parent;
  if (list?.parent && types.subtypesOf(type).length === 0) {
    const before = type.node.source.text.slice(0, list.parent.start).trimEnd().length;
    if (list.parts.length === 1) edits.replace({ ...list.span, start: before }, "");
    else edits.removeFromList(list.parts, (index) => list.parts[index] === cloneable);
  }
  const isSerialisable = types.lineageOf(type).some(({ baseNodes }) => baseNodes.some(isNamed("Serializable")));
  if (style === "enum" || !isSerialisable || type.members.some(({ name }) => name === "readResolve")) return [];
  // An accessor that needs arguments or throws cannot be called here.
  const result = fetch ?? `${slotPath} != null ? ${slotPath} : this`;
  const line = `return ${result};`;
  return [
    edits.block(type.node, "private Object readResolve()", [
      fetch ? line : edits.block(type.node, `synchronized (${type.name}.class)`, [line]),
    ]),
  ];
}
