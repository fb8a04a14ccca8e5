/** An async accessor that waits between finding its slot empty and filling it. */
import * as ts from "typescript/ast";
import { runBy } from "../../../model/body";
import type { Flaw } from "../../../model/inspection";
import { Unspellable } from "../../../model/unspellable";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { descendants, enclosing, isAssignment, isFunction, isWithin, spanOf } from "../syntax/nodes";
import { repaired } from "./rendering";
import { type Race, shareOneAttempt } from "./shared-attempt";

export function raceIn(project: TsProject, singleton: TsSingleton): Flaw | undefined {
  const { filling, lazy, slots, name } = singleton;
  const store = filling?.node;
  const fn = store && enclosing(store, isFunction);
  const shape = fn && project.singletons.factsOf(fn.getSourceFile().fileName)?.shape;
  if (!lazy || !store || !isAssignment(store) || !fn || !shape) return undefined;
  const own = <Found extends ts.Node>(test: (node: ts.Node) => node is Found): Found[] =>
    descendants(fn, test).filter((each) => enclosing(each, isFunction) === fn);
  const check = own(ts.isIfStatement).findLast(
    (each) => each.pos <= store.pos && shape.testsState(each.expression, slots),
  );
  const checksItself = store.operatorToken.kind !== ts.SyntaxKind.EqualsToken || shape.testsState(store.right, slots);
  const checked = checksItself ? store.left : check?.expression;
  const waits = own(ts.isAwaitExpression).filter(({ end }) => end <= store.end);
  const wait = checked && waits.find(({ pos }) => pos >= checked.end);
  if (!wait || waits.some((each) => /(?<![bc])lock|Lock|mutex|acquire/i.test(each.getText().split("(")[0] ?? "")))
    return undefined;
  // A promise or a flag that is set first is what keeps other callers out.
  const isClaimed = own(isAssignment).some(
    (each) => each !== store && each.end <= wait.end && project.singletons.slots.at(each.left),
  );
  if (isClaimed) return undefined;

  const race: Race = { fn, store, check: checksItself ? undefined : check };
  const repair = () =>
    repaired(project, slots.flatMap(project.singletons.slots.mentions), (edits) => {
      const running = runBy([project.bodies.of(fn)]);
      const reentry = project.singletons
        .usesOf(singleton)
        .find(({ node }) => running.has(project.bodies.at(node)) && !isWithin(node, fn));
      const message = `This fetches ${name} while it is being set up, and would wait for itself. Pass it the instance instead.`;
      if (reentry) throw new Unspellable("used-before-built", reentry.at, message);
      shareOneAttempt(edits, singleton, race);
    });
  return { at: spanOf(wait), repair };
}
