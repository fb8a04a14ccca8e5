/** Tells from a file's text alone whether it could declare a singleton, so that a search need not parse the rest. */
import { offsetsOfWord } from "../../../model/naming";

/** Parsing a file this short costs little more than asking. */
const SHORT = 2000;
const NAME = String.raw`[#\w$\u0080-\uffff]+`;
const FILLS = String.raw`\s*(?:\?\?|\|\|)?=(?![=>])\s*`;
const NEW_OBJECT = String.raw`new\s+(?!(?:(?:Weak)?(?:Map|Set|Ref)|RegExp|Promise|\w*Array|\w*Error|\w*Observer|Date|URL\w*|Text(?:En|De)coder)\b|Intl\.)`;
/** A construction, a choice that ends in one, or a call that is not a function's head. */
const MAKES_OBJECT = String.raw`(?:(?:[^;{'"\x60]{0,120}?\b)??${NEW_OBJECT}|this\b(?![.[])|await\b|\(\s*(?:async\s*)?(?:function|\(\s*\)\s*=>)|(?!function|async|require|Symbol|Object\.(?!freeze|seal))[\w$.#]+(?:<.*>)?\()`;

const pattern = (source: string, flags = "gm"): RegExp => new RegExp(source, flags);
const STATIC_FIELD = pattern(
  String.raw`\bstatic\s+(?:(?:readonly|override|accessor|declare)\s+)*(${NAME})\s*((?:[?!:=;]|$)[^;\n]*\n?[^;\n(]*)`,
);
const VARIABLE = pattern(String.raw`^(export\s+)?(?:let|var|const)\s+(${NAME})`);
/** In a namespace or a function that runs on the spot. Only one that starts empty or built can be told from a local. */
const NESTED_VARIABLE = pattern(
  String.raw`^(?: {2,4}|\t)(export\s+)?(?:let|var|const)\s+(${NAME})(?:\s*:[^=;\n]+)?\s*(?:[;,]|$|=\s*(?:null|undefined|${NEW_OBJECT}))`,
);
const WRAPPER =
  /^(?:(?:export\s+|declare\s+)*(?:namespace|module)\s+[\w.]+\s*\{|(?:\S.*)?[(!]\s*(?:function\s*\w*\s*\(|(?:async\s*)?\(\w*\)\s*=>\s*\{))/m;
const FILLED_PROPERTY = pattern(
  String.raw`[.[](${NAME})\]?${FILLS}(?:(?:[\w$.[\]]+\s*(?:\?\?|\|\|)\s*)?new\s+([\w$]+)|this\b(?![.[])|await\b)`,
);
const EXPORTED_OBJECT = pattern(
  String.raw`^(?:export\s+default\s+|(?:module\.)?exports\b[\w$.]*${FILLS}(?:\{[^}]*?:\s*)?)${MAKES_OBJECT}`,
  "m",
);
const RESULT = /(?:\breturn|=>|^export default|^(?:module\.)?exports\b.*?=)\s*([^;{}\n]*)/gm;
const EXPORT_LIST = /^(?:export|module\.exports\s*=)\s*\{([^}]*)/gm;
/** A name that is the value, and not what is called, indexed or passed. */
const HANDED_OUT = pattern(
  String.raw`(?:^|[?:|]\s*|await\s+|resolve\()\(*((?:[\w$]+[.[]|.*\bas\b[^)]*\)[.[])*)(${NAME})\]?!?\s*(?=$|\)|as\b|\?\?|\|\||=[^=]|:|//)`,
  "g",
);

/** What follows a slot's name where it is filled. */
const givenAs = (value: string): RegExp => pattern(String.raw`\]?(?:\s*:[^=;\n]+)?${FILLS}${value}`, "my");
const GIVEN_OBJECT = givenAs(MAKES_OBJECT);
const GIVEN_VARIABLE = givenAs(String.raw`(?!true|false|null|undefined)[a-z_$][\w$]*\s*(?:;|$)`);

/** A slot is static or a module's variable, or else is filled with a `new` or a `this`. */
export function mayHoldSingleton(text: string): boolean {
  return /\bnew\b|\bstatic\b|=\s*this\b|^let\s/m.test(text) && !isMinified(text);
}

/** Stricter, for a search of the whole workspace: there is a slot, and something hands it out. */
export function seemsToHoldSingleton(text: string): boolean {
  if (!mayHoldSingleton(text)) return false;
  return text.length < SHORT || EXPORTED_OBJECT.test(text) || hasOwnInstance(text) || handsOutSlot(text);
}

/** A bundle's singletons are somebody else's. Its uses of ours still count. */
export function isMinified(text: string): boolean {
  return text.length > 5000 && text.length / text.split("\n", text.length / 500 + 1).length > 500;
}

/** A class that keeps an object of its own kind. */
function hasOwnInstance(text: string): boolean {
  const classes = [...text.matchAll(/\bclass\s+([\w$]+)/g)];
  const classAt = (offset: number): string => classes.findLast(({ index }) => index < offset)?.[1] ?? "this";
  const isOwnField = ({ 2: rest = "", index }: RegExpExecArray): boolean =>
    rest.split(/[^\w$]+/).includes(classAt(index)) || /\bnew\s+this\b/.test(rest);
  const isOwnProperty = ({ 2: built = "", index }: RegExpExecArray): boolean =>
    built === "this" ||
    text.endsWith(built || classAt(index), index) ||
    (built === classAt(index) && text.endsWith("this", index) && text.includes("static"));
  return (
    classes.length > 0 &&
    ([...text.matchAll(STATIC_FIELD)].some(isOwnField) || [...text.matchAll(FILLED_PROPERTY)].some(isOwnProperty))
  );
}

function handsOutSlot(text: string): boolean {
  const isScript = !/^(import|export)\b|\bexports\b/m.test(text);
  const declared = [...text.matchAll(VARIABLE), ...(WRAPPER.test(text) ? text.matchAll(NESTED_VARIABLE) : [])];
  const variables = new Set(declared.map(([, , name]) => name));
  const filled = [...text.matchAll(FILLED_PROPERTY)].filter(({ index }) => !text.endsWith("this", index));
  const properties = new Set([...text.matchAll(STATIC_FIELD), ...filled].map(([, name]) => name));
  const exported = [
    ...declared.flatMap(([line, keyword, name = ""]) => (keyword || (isScript && /^\S/.test(line)) ? name : [])),
    ...[...text.matchAll(EXPORT_LIST)].flatMap(([, list = ""]) => list.split(/[^\w$]+/)),
  ];
  if (exported.some((name) => variables.has(name) && isFollowedBy(text, name, GIVEN_OBJECT))) return true;
  for (const { 1: result = "", index } of text.matchAll(RESULT)) {
    for (const [, owner, name = ""] of result.matchAll(HANDED_OUT)) {
      if (!(owner ? properties : variables).has(name)) continue;
      // Next to a construction, even a slot that is never filled counts: that is a finding.
      const isBesideNew =
        /\bnew\s/.test(text.slice(Math.max(0, index - 200), index + 200)) && !text.includes(`const ${name}`);
      if (isBesideNew || isFollowedBy(text, name, GIVEN_OBJECT) || isFollowedBy(text, name, GIVEN_VARIABLE))
        return true;
    }
  }
  return false;
}

function isFollowedBy(text: string, name: string, given: RegExp): boolean {
  return offsetsOfWord(text, name).some((offset) => {
    given.lastIndex = offset + name.length;
    return given.test(text);
  });
}
