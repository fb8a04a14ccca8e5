import { type ClassType, hasModifier } from "../../classes/code/declarations";
import { type ConvertSpelling, hasOpenSlot } from "../../classes/convert/spelling";
import type { ClassEdits } from "../../classes/edits";
import type { ClassProject } from "../../classes/project";
import { dropCloneable, readResolve, unresolvedSerialisable } from "../copies";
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
    closeCopies: (edits, type, style, fetch, slotPath) => {
      dropCloneable(edits, type);
      return style !== "enum" && unresolvedSerialisable(project, type)
        ? [readResolve(edits, type, fetch, slotPath)]
        : [];
    },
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
