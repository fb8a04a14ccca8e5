import { type Body, runBy } from "../../../model/body";
import type { ExposedSlot, FirstUse, Inspection } from "../../../model/inspection";
import { freeName, lowerCamel, upperCamel } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import { Unspellable } from "../../../model/unspellable";
import { camelCase } from "../code/naming";
import { isExported, isValidName, parametersOf } from "../code/syntax";
import type { GoConstruction } from "../convert/constructions";
import { GoConversion } from "../convert/conversion";
import { type GoEdits, rendering } from "../edits";
import { constructionOf } from "../inject/lifetime";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";

export class GoInspection implements Inspection<GoConstruction> {
  readonly conversion: GoConversion | undefined;

  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
  ) {
    // A bare variable is a default instance, like `http.DefaultClient`, and others are meant to be built beside it.
    this.conversion =
      singleton.type && singleton.isCalled ? new GoConversion(project, singleton.type, singleton) : undefined;
  }

  construction(): Body[] {
    const { project, singleton } = this;
    const { builds, building, stores, once, lock } = singleton;
    if (builds !== "on-demand") return [];
    // Go's locks do not let their holder in again, so with one even set-up after the store would hang.
    const end = once || lock ? -1 : building.findIndex((each) => stores.some(({ statement }) => each.holds(statement)));
    return constructionOf(project, singleton).slice(0, end < 0 ? undefined : end + 1);
  }

  ignoresLaterArguments(): boolean {
    const { builds, extras, accessorFunction } = this.singleton;
    const matters = parametersOf(accessorFunction).some(({ type }) => type?.text !== "context.Context");
    return builds === "on-demand" && extras.length === 0 && matters;
  }

  feedsSlot({ node }: GoConstruction): boolean {
    return this.singleton.stores.some(({ statement }) => statement.holds(node));
  }

  redirect(constructions: readonly GoConstruction[]): Rendering {
    const { accessorName, accessorFunction } = this.singleton;
    const kind = parametersOf(accessorFunction).length > 0 ? "parameters" : "own";
    return rendering(this.project, (edits) => {
      for (const each of constructions) this.conversion?.redirect(edits, each, { accessorName, arguments: { kind } });
    });
  }

  firstUse(): FirstUse | undefined {
    const { builds, checks, once, stores, accessor } = this.singleton;
    const isExchange = stores.some(({ statement }) => /CompareAndSwap/.test(statement.text));
    if (builds !== "on-demand" || stores.length === 0 || isExchange) return undefined;
    const own = checks.map(
      ({ node, isLocked, isAtomic }) =>
        ({ at: node.span, protection: isLocked ? "lock" : isAtomic ? "atomic" : "none" }) as const,
    );
    return {
      checks: once ? [...own, { at: accessor.span, protection: "lock" }] : own,
      canRestyle: true,
      addLock: () => rendering(this.project, (edits) => this.lock(edits)),
    };
  }

  exposedSlot(): ExposedSlot | undefined {
    const { project } = this;
    const { slot, slotKind, accessorFunction } = this.singleton;
    const { variable } = slot;
    const owner = project.packageOf(variable);
    if (!isExported(variable.text) || slot.text !== variable.text || owner.name === "main" || slotKind === "function")
      return undefined;
    const outside = slot.mentions.filter((each) => project.packageOf(each) !== owner);
    const name = this.freeName(lowerCamel(variable.text));
    return {
      name: variable.text,
      at: variable.span,
      outsiders: (outside.length > 0 || accessorFunction ? outside : [variable]).map(({ span }) => span),
      repair: () => rendering(project, (edits) => edits.rename(variable, name, slot.mentions)),
    };
  }

  private lock(edits: GoEdits): void {
    const { execution, usesOf } = this.project;
    const { accessorFunction: accessor, name } = this.singleton;
    const body = accessor?.field("body");
    if (!accessor || !body) return;
    const running = runBy([execution.bodyOf(accessor)]);
    const reentry = usesOf(this.singleton).find(({ node }) => running.has(execution.bodyOf(execution.unitOf(node))));
    const message = `This fetches ${name} while its accessor runs, and would wait for a lock for ever. Pass it the instance instead.`;
    if (reentry) throw new Unspellable("used-before-built", reentry.node, message);
    const mutex = this.freeName(`${camelCase(name)}Mu`);
    edits.insertBefore(accessor, `var ${mutex} ${edits.importName("sync", accessor)}.Mutex`, true);
    edits.insertFirst(body, `${mutex}.Lock()\ndefer ${mutex}.Unlock()`);
  }

  private freeName(wanted: string): string {
    const { project } = this;
    const owner = project.packageOf(this.singleton.slot.variable);
    const isTaken = (name: string): boolean =>
      !isValidName(name) ||
      project.names.holderOf(owner, name) !== undefined ||
      project.treesOf(owner, name).some((tree) => project.tokensIn(tree, name).some((token) => token.is("identifier")));
    return isTaken(wanted) ? freeName(`shared${upperCamel(wanted)}`, isTaken) : wanted;
  }
}
