import { firstOf, reachable } from "./collections";
import { contains, type Span } from "./text";

/** Code that runs as one piece: a function, the construction of a class, or what a module does as it loads. */
export interface Body {
  readonly at: Span;
  /** It is only an expression or statement of such code. */
  readonly isPart: boolean;
  /** What it runs before it returns, as far as that can be told. */
  callees(): readonly Body[];
  /** The first place in this body alone that throws, changes or reads outside state, or calls unknown code. */
  effect(): Span | undefined;
}

export function runBy(bodies: Iterable<Body>): Set<Body> {
  return reachable(bodies, (body) => body.callees());
}

/** A place that makes it matter when these bodies run. */
export function effectOf(bodies: Iterable<Body>): Span | undefined {
  const seen = new Set(bodies);
  return firstOf(seen, (body) => {
    const effect = body.effect();
    if (!effect) for (const callee of body.callees()) seen.add(callee);
    return effect;
  });
}

/** Whether a place within `body`'s text is run by it, and not by a function that it declares. `around` is the place's own. */
export function isRunBy(around: Body, body: Body): boolean {
  return around === body || (body.isPart && contains(around.at, body.at));
}
