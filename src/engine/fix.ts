/** Plans the fixes of findings: of one, or of all at once. */
import { type Found, isFixable } from "../checks/find";
import { groupBy } from "../model/collections";
import { type Outcome, refused } from "../model/outcome";
import type { Reason, TextEdit } from "../model/text";
import { distinct } from "../refactorings/verified";
import { reportedIn } from "./check";
import { Drafts } from "./drafts";
import type { CheckRequest, FixRequest } from "./protocol";
import type { Session } from "./session";
import { locate } from "./targets";

export async function fixOne(session: Session, { rule, target }: FixRequest): Promise<Outcome> {
  const { at } = await locate(session, target);
  const reported = await reportedIn(session, { file: at.file, rules: [rule], baseline: false });
  const found = reported.find(({ finding }) => finding.at.start === at.start);
  if (found) return attempt([found]);
  return refused([{ code: "not-applicable", message: `There is no finding of ${rule} here any more.`, at }]);
}

/**
 * Each fix is planned against the text that the earlier ones leave. Those that touch different files and singletons
 * share a round. A finding that stays is listed among the roots; if all stay, their reasons are the refusal.
 */
export async function fixAll(session: Session, request: CheckRequest): Promise<Outcome> {
  const drafts = new Drafts(session.workspace);
  const cautions: Reason[] = [];
  const tried = new Map<string, readonly Reason[]>();
  try {
    for (;;) {
      const groups = groupBy(await reportedIn(session, request), keyOf);
      const edits: TextEdit[] = [];
      const busy = new Set<string>();
      for (const [key, group] of groups) {
        const subject = group[0]?.problem.subject.name ?? "";
        if (tried.has(key) || busy.has(subject)) continue;
        const outcome = attempt(group);
        if (outcome.edits.length > 0) busy.add(subject);
        const files = new Set(outcome.edits.map(({ file }) => file));
        if (edits.some(({ file }) => files.has(file))) continue;
        tried.set(
          key,
          [...outcome.refusals, ...outcome.roots].map((each) => drafts.placedAtFirst(each)),
        );
        cautions.push(...outcome.cautions.map((each) => drafts.placedAtFirst(each)));
        edits.push(...outcome.edits);
      }
      if (edits.length > 0) {
        drafts.apply(edits);
        continue;
      }
      const left = [...groups].flatMap(([key, group]) => [
        ...group.map(({ rule, finding: { at, message } }) => drafts.placedAtFirst({ code: rule, message, at })),
        ...(tried.get(key) ?? []),
      ]);
      const all = drafts.edits();
      if (all.length === 0) return refused(distinct(left));
      return { edits: all, cautions: distinct(cautions), refusals: [], roots: distinct(left), signatures: [] };
    }
  } finally {
    drafts.discard();
  }
}

/** Stays the same from round to round. */
function keyOf({ rule, problem }: Found): string {
  return `${rule} ${problem.subject.name} ${problem.subject.at.file}`;
}

/** `group` is findings of one problem. */
function attempt(group: readonly Found[]): Outcome {
  const fixable = group.filter(isFixable).map(({ finding }) => finding);
  const obstacles = group.flatMap(({ finding }) => finding.obstacles ?? []);
  const outcome = fixable.length > 0 ? group[0]?.problem.fix?.(fixable) : undefined;
  return outcome ? { ...outcome, roots: [...outcome.roots, ...obstacles] } : refused(obstacles);
}
