/** The deepest syntax tree that is analysed. Each operand of a long `a + b + c`, and each `else if`, is a level. */
export const MAX_NESTING = 2000;

/** A bracket opens a few levels of a syntax tree, and an operator or `else` one. */
const LEVELS_PER_BRACKET = 8;

/** The tree is only measured where the text gives cause, as walking all of it costs more than parsing. */
export function nestsTooDeeply<Node>(text: string, root: Node, childrenOf: (node: Node) => readonly Node[]): boolean {
  if (!mayNestDeeply(text)) return false;
  let level: readonly Node[] = [root];
  for (let depth = 0; depth <= MAX_NESTING && level.length > 0; depth++) level = level.flatMap(childrenOf);
  return level.length > 0;
}

function mayNestDeeply(text: string): boolean {
  if (text.length < MAX_NESTING) return false;
  let [brackets, operators, elses] = [0, 0, 0];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 40 || code === 91 || code === 123) brackets++;
    else if (code === 41 || code === 93 || code === 125) brackets = Math.max(0, brackets - 1);
    else if (code === 59) operators = 0;
    else if (code > 32 && code < 48 ? code !== 34 && code !== 39 : (code >= 60 && code <= 63) || code === 124)
      operators++;
    else if (code === 101 && text.charCodeAt(index + 1) === 108 && /^el(se|if)\b/.test(text.slice(index, index + 5)))
      elses++;
    else continue;
    if (brackets * LEVELS_PER_BRACKET + operators + 2 * elses > MAX_NESTING) return true;
  }
  return false;
}
