import { lowerCamel } from "../../model/naming";
import type { Spelling } from "../classes/inject/spelling";

export const JAVA_SPELLING: Spelling = {
  arrow: "->",
  readOnly: "final",
  supplierType: "java.util.function.Supplier",
  supply: ".get()",
  supplierName: (typeName) => `${lowerCamel(typeName)}Supplier`,
  supplierOf: (fetch) => (fetch.endsWith("()") ? fetch.replace(/\.([^.]+)\(\)$/, "::$1") : `() -> ${fetch}`),
  calleeFor: (reference, isGenericClass) => {
    if (!reference.child("new")) return reference.text.replace(/\s*::\s*(?!.*::)/s, ".");
    const type = reference.parts[0]?.text ?? "";
    return `new ${type}${isGenericClass && !type.includes("<") ? "<>" : ""}`;
  },
  chained: (header, { to, given }, statements) => [
    header,
    [`${to === "base" ? "super" : to}(${given});`, ...statements],
  ],
  passToBase: (_edits, _member, value) => [`super(${value});`],
  documentation: (comment, name, typeName) => {
    const last = [...comment.matchAll(/^([ \t]*\*[ \t]*)@param\b.*(\r?\n[ \t]*\*(?!\/)[ \t]*[^@\s].*)*/gm)].at(-1);
    if (!last || last[0].includes("*/")) return undefined;
    return [last.index + last[0].length, `\n${last[1]}@param ${name} the ${typeName} to use`];
  },
};
