import { indentAt, indentRest } from "../../model/layout";
import { freeName } from "../../model/naming";
import { Unspellable } from "../../model/unspellable";
import { hasModifier, type Member } from "../classes/code/declarations";
import { fieldNameFor } from "../classes/code/style";
import { operandsOf, writeTo } from "../classes/code/syntax";
import type { ClassEdits } from "../classes/edits";
import type { Repairs } from "../classes/inspect/inspection";
import type { ClassSingleton } from "../classes/recognition/singleton";

export const CSHARP_REPAIRS: Repairs = { readOnlyKeyword: "readonly", lock, closeSetter };

function lock(edits: ClassEdits, { accessor, slot, home }: ClassSingleton): void {
  const { project } = edits;
  const { body, node } = accessor;
  if (!body) return;
  const gate = freeName(fieldNameFor(project, home, "gate"), (name) => project.tokensIn(home.node, name).length > 0);
  edits.insertBefore(slot.owner === home ? slot.node : node, `private static readonly object ${gate} = new object();`);
  const { text } = body.source;
  const [first, ...rest] = body.children.filter((each) => each.isNamed);
  const isExpression = body.is("arrow_expression_clause");
  const inside = isExpression
    ? `return ${operandsOf(body)[0]?.text};`
    : text
        .slice(first?.start, (rest.at(-1) ?? first)?.end)
        .replaceAll("\r\n", "\n")
        .replaceAll(`\n${indentAt(text, first?.start ?? 0)}`, "\n");
  const locked = edits.block(node, `lock (${gate})`, [inside]);
  const isBareProperty = isExpression && accessor.kind === "property" && body.parent === node;
  const code = edits.block(node, "", [isBareProperty ? edits.block(node, "get", [locked]) : locked]);
  const start = text.slice(0, body.start).trimEnd().length;
  const end = isExpression ? (body.parent ?? body).end : body.end;
  edits.replace({ file: node.file, start, end }, indentRest(code, indentAt(text, (body.parent ?? body).start)));
}

function closeSetter(edits: ClassEdits, slot: Member): void {
  const setter = slot.node.field("accessors")?.parts.find((each) => each.child("set"));
  if (setter) {
    edits.replace({ ...setter.span, end: setter.child("set")?.start ?? setter.start }, "private ");
    return;
  }
  const byReference = edits.project.values.mentionsOf(slot).find(({ node }) => writeTo(node)?.is("argument"));
  if (byReference || hasModifier(slot, "volatile") || slot.annotations.length > 0) {
    const message = `${slot.name} must stay a field, which others could only read if they could assign it too. Give it an accessor first.`;
    throw new Unspellable("slot-used-elsewhere", byReference?.node ?? slot.nameNode, message);
  }
  edits.insert(slot.node.file, slot.nameNode.end, " { get; private set; }");
  if (!slot.value) edits.replace({ ...slot.node.span, start: slot.node.end - 1 }, "");
}
