import { groupBy } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import { bySourceOrder } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import { Candidates } from "./candidates";
import { type Candidate, Describer } from "./describe";
import type { CppSingleton, CppUse } from "./singleton";
import { Slots } from "./slots";
import { Statics } from "./statics";
import { findUses } from "./uses";

export class Singletons {
  readonly statics: Statics;
  private found: readonly CppSingleton[] = [];

  constructor(private readonly project: CppProject) {
    this.statics = new Statics(project);
  }

  readonly all = once((): readonly CppSingleton[] => this.described().filter(isEverFilled));

  /** They would be singletons if their accessors kept what they build. */
  forgetful(): CppSingleton[] {
    return this.described().filter((each) => !isEverFilled(each));
  }

  private readonly described = once((): readonly CppSingleton[] => {
    const { project, statics } = this;
    const slots = new Slots(project, statics);
    const candidates = new Candidates(project, statics, slots);
    const describer = new Describer(project, statics, slots);
    const byType = new Map<CppClass, CppSingleton>();
    const add = (found: readonly Candidate[]): void => {
      for (const [type, rivals] of groupBy(
        found.flatMap((each) => describer.describe(each) ?? []),
        (each) => each.type,
      )) {
        // Several slots of one class, like `Color::red()` and `Color::blue()`, are named values.
        const members = rivals.filter(({ accessor }) => accessor?.owner === type);
        const [only, ...others] = members.length > 0 ? members : rivals;
        if (only && others.length === 0 && !byType.has(type)) byType.set(type, only);
      }
    };
    const withAccessors = candidates.withAccessors();
    add(withAccessors);
    add(candidates.withPublicFields().filter(({ slot }) => !withAccessors.some((each) => each.slot === slot)));
    add(candidates.withGuards());
    this.found = [...byType.values()].sort((a, b) => bySourceOrder(a.at, b.at));
    return this.found;
  });

  of(type: CppClass): CppSingleton | undefined {
    return this.all().find((singleton) => singleton.type === type);
  }

  readonly usesOf = memoize((singleton: CppSingleton): readonly CppUse[] => findUses(this.project, singleton));

  /** Whether the expression is the slot, a guard or a lock of a singleton. */
  isOwnState(expression: SyntaxNode): boolean {
    const variable = this.statics.namedBy(expression);
    return (
      variable !== undefined &&
      this.found.some(({ slot, guards, locks }) => [slot, ...guards, ...locks].includes(variable))
    );
  }
}

function isEverFilled({ writes }: CppSingleton): boolean {
  return writes.some(({ kind }) => kind !== "clear");
}
