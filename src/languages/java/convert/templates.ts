import { asExpression, type Blueprint, filling, type Head, type Machinery } from "../../classes/convert/spelling";
import { checkedExceptionsOf } from "./misfit";

/** The members of each Java style. */
export function javaMachinery(blueprint: Blueprint): Machinery {
  const { edits, site, style, home, handed, slot, heads, notes } = blueprint;
  const block = (header: string, ...lines: string[]): string => edits.block(site, header, lines);
  const accessor = ({ lead, name, parameters, model }: Head, keyword: string, ...lines: string[]): string => {
    const typeParameters = model?.node.field("type_parameters")?.text.concat(" ") ?? "";
    const clause = model?.node.child("throws");
    const declares = clause && (model?.kind === "method" || checkedExceptionsOf(edits.project, model).length > 0);
    const header = `${lead}${keyword} ${typeParameters}${handed} ${name}${parameters}${declares ? ` ${clause.text}` : ""}`;
    return block(header, ...notes, ...lines);
  };
  const whenEmpty = (...lines: string[]): string => block(`if (${slot} == null)`, ...lines);
  const result = `return ${slot};`;
  const locking = `synchronized (${blueprint.lock ?? `${home.name}.class`})`;

  if (style === "synchronized") {
    const members = heads.map((head) =>
      blueprint.lock
        ? accessor(head, "static", block(locking, whenEmpty(...filling(blueprint, head, false)), result))
        : accessor(head, "static synchronized", whenEmpty(...filling(blueprint, head, false)), result),
    );
    return { fields: [`private static ${handed} ${slot};`], members, slotPath: slot, locking };
  }
  if (style === "double-checked") {
    // One read, so that a reset on another thread cannot make it return null.
    const local = blueprint.free("result");
    const isEmpty = `if (${local} == null)`;
    const members = heads.map((head) => {
      const locked = block(locking, whenEmpty(...filling(blueprint, head, true)), `${local} = ${slot};`);
      return accessor(head, "static", `${handed} ${local} = ${slot};`, block(isEmpty, locked), `return ${local};`);
    });
    return { fields: [`private static volatile ${handed} ${slot};`], members, slotPath: slot, locking };
  }
  const { value, factory } = asExpression(blueprint, "createInstance");
  if (style === "holder") {
    const holder = blueprint.free("Holder");
    const nested = block(`private static final class ${holder}`, `static final ${handed} ${slot} = ${value};`);
    const slotPath = `${holder}.${slot}`;
    return { members: [accessor(heads[0], "static", `return ${slotPath};`), nested, ...factory], slotPath };
  }
  const members = [accessor(heads[0], "static", result), ...factory];
  if (style === "eager")
    return { loaded: { declaration: `private static final ${handed} ${slot}`, value }, members, slotPath: slot };
  const given = value.slice(value.indexOf("("));
  return { constant: `${slot}${given === "()" ? "" : given};`, members, slotPath: undefined };
}
