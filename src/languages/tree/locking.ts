/** Whether code runs under a lock. Locks come from many libraries and macros, so they are told by their words. */
import type { SyntaxNode } from "./node";

const LOCK_WORD =
  /(?<![bc])lock|Lock|LOCK|[Mm]utex|MUTEX|[Cc]ritical|CRITICAL|[Ss]ynchroni[sz]ed|SYNCHRONI|[Gg]uard|[Ss]emaphore/;
const ACQUIRES = /Monitor\.(Try)?Enter|\.(acquire\w*|Wait(One|Async)?)\s*\(|WaitForSingleObject/;
const RELEASES = /[Uu]n[Ll]ock|UNLOCK|Monitor\.Exit|LeaveCritical|\.[Rr]elease\w*\s*\(/;
const HOLDS_THROUGHOUT = ["synchronized_statement", "lock_statement", "with_statement"];

export interface Callable {
  /** With its decorators. */
  readonly node: SyntaxNode;
  readonly name: string;
  readonly body: SyntaxNode;
}

/** `machinery` is an accessor and its helpers. A helper is locked where all of their calls of it are. */
export function isUnderLock(node: SyntaxNode, machinery: readonly Callable[]): boolean {
  const around = machinery.find((each) => each.body.holds(node));
  if (!around) return false;
  const header = node.source.text.slice(around.node.start, around.body.start);
  if (/\bsynchronized\b|\bSynchronized\b|^\s*@[\w.]*(lock|synchroni[sz]ed)/m.test(header)) return true;
  const chain = node.ancestry().filter((each) => around.body.holds(each));
  if (chain.some((each) => each.is(...HOLDS_THROUGHOUT) || followsLocking(each))) return true;
  const others = machinery.filter((each) => each !== around);
  const calls = others.flatMap(({ body }) => body.descendants("identifier").filter(({ text }) => text === around.name));
  return calls.length > 0 && calls.every((call) => isUnderLock(call, others));
}

function followsLocking(statement: SyntaxNode): boolean {
  const earlier = statement.parent?.parts.filter(({ end }) => end <= statement.start) ?? [];
  const last = earlier
    .filter(
      ({ type, text }) => /^(expression_statement|declaration|local_\w+)$/.test(type) && !text.startsWith("static"),
    )
    .findLast(({ text }) => LOCK_WORD.test(text) || ACQUIRES.test(text) || RELEASES.test(text));
  return last !== undefined && !RELEASES.test(last.text);
}
