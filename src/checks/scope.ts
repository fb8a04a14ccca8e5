import { type Body, runBy } from "../model/body";
import { groupBy } from "../model/collections";
import type { Inspection } from "../model/inspection";
import type { Language } from "../model/language";
import { memoize, once } from "../model/memo";
import type { Singleton, SingletonUse, Use } from "../model/singleton";
import type { Places } from "../refactorings/context";

/** What the rules look at: one language's part of the workspace, or one file. A rule may find more; that is dropped. */
export class Scope {
  constructor(
    readonly language: Language,
    readonly places: Places,
    readonly file?: string,
  ) {}

  readonly inspect = memoize((singleton: Singleton): Inspection => this.language.inspector.inspect(singleton));

  private readonly singletons = once((): readonly Singleton[] =>
    (this.file === undefined ? this.language.singletons() : this.language.inspector.singletonsBehind(this.file)).filter(
      ({ at }) => !this.places.isTest(at.file),
    ),
  );

  /** Asks about each singleton whose own code or constructions are in the scope. */
  each<Answer>(ask: (inspection: Inspection, singleton: Singleton) => Answer | readonly Answer[]): Answer[] {
    return this.singletons().flatMap((singleton) => ask(this.inspect(singleton), singleton));
  }

  /** The uses in the scope, of the singletons that are wanted. */
  uses(isWanted: (singleton: Singleton) => boolean = () => true): [Singleton, readonly Use[]][] {
    const { language } = this;
    if (this.file === undefined)
      return this.singletons().flatMap((each) => (isWanted(each) ? [[each, language.usesOf(each)]] : []));
    return [...groupBy(this.usesInFile(this.file), ({ singleton }) => singleton)]
      .filter(([singleton]) => isWanted(singleton))
      .map(([singleton, found]) => [singleton, found.map(({ use }) => use)]);
  }

  /** The uses that running these bodies may reach, nearest first. */
  usesRunBy(bodies: readonly Body[]): SingletonUse[] {
    return [...runBy(bodies)].flatMap(this.usesInBody);
  }

  private readonly usesInFile = memoize((file: string) =>
    this.language.inspector.usesWithin({ file, start: 0, end: this.places.textOf(file).length }),
  );

  private readonly usesInBody = memoize((body: Body) => this.language.inspector.usesRunBy(body));
}
