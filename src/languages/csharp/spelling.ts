import { isPrimary } from "../classes/code/declarations";
import type { Spelling } from "../classes/inject/spelling";

export const CSHARP_SPELLING: Spelling = {
  arrow: "=>",
  readOnly: "readonly",
  supplierType: "System.Func",
  supply: "()",
  supplierName: (typeName) => `get${typeName}`,
  supplierOf: (fetch) => `() => ${fetch}`,
  calleeFor: (reference) => reference.text,
  chained: (header, { to, given }, statements) => [`${header} : ${to}(${given})`, [...statements]],
  passToBase: (edits, member, value) => {
    const { node, parameterList, owner } = member;
    const base = owner.baseNodes.find((each) => edits.project.names.typeOf(each)?.kind !== "interface");
    if (isPrimary(member) && base) edits.insert(base.file, base.end, `(${value})`);
    else if (parameterList) edits.insert(node.file, parameterList.end, ` : base(${value})`);
    return [];
  },
  documentation: (comment, name, typeName) => {
    const last = [...comment.matchAll(/^([ \t]*(?:\/\/\/|\*)[ \t]*)<param\b[\s\S]*?<\/param>/gm)].at(-1);
    return last && [last.index + last[0].length, `\n${last[1]}<param name="${name}">The ${typeName} to use.</param>`];
  },
};
