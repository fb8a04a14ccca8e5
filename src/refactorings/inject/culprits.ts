import { firstOf } from "../../model/collections";
import type { Injection, Injector, Receiver } from "../../model/injection";
import { lineEnd, lineStart } from "../../model/layout";
import { hasWord } from "../../model/naming";
import { contains, type Reason } from "../../model/text";
import type { Places } from "../context";

/** The receivers that compile errors can be laid to, so that the rest of a large change can go ahead without them. */
export function culpritsOf(
  errors: readonly Reason[],
  { calls, receivers }: Injection,
  injector: Injector,
  places: Places,
): Map<Receiver, Reason> {
  const namedIn = (text: string): Receiver[] => [...receivers.keys()].filter(({ name }) => hasWord(text, name));
  const culprits = new Map<Receiver, Reason>();
  for (const error of errors) {
    const called = calls
      .filter(({ call }) => contains(call.at, error.at))
      .sort((a, b) => b.call.at.start - a.call.at.start);
    const text = places.textOf(error.at.file);
    const byLikelihood = [
      () => called.slice(0, 1).map(({ callee }) => callee),
      () => namedIn(error.message),
      () => namedIn(text.slice(lineStart(text, error.at.start), lineEnd(text, error.at.start))),
      () => [injector.ownerOf(error.at).receiver ?? []].flat().filter((owner) => receivers.has(owner)),
      () => namedIn(text),
    ];
    const suspects = firstOf(byLikelihood, (find) => (find().length > 0 ? find() : undefined)) ?? [];
    for (const receiver of suspects) culprits.set(receiver, error);
  }
  return culprits;
}
