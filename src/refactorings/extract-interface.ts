/**
 * Declares an interface of the members in use, so that a test can pass a fake.
 *
 *     function signUp(mailer: Mailer) { mailer.send(…) }
 *     interface MailerLike { send(…): void }  function signUp(mailer: MailerLike) { mailer.send(…) }
 */
import type { Language } from "../model/language";
import { type Outcome, refused } from "../model/outcome";
import type { Singleton } from "../model/singleton";
import type { Reason } from "../model/text";
import { UserError } from "../model/workspace";
import type { Places } from "./context";
import { distinct } from "./verified";

export function extractInterface(
  language: Language,
  places: Places,
  singleton: Singleton,
  chosenName: string | undefined,
): Outcome {
  const extractor = language.extractor(singleton);
  const name = chosenName ?? extractor.usualName();
  if (!language.isValidName(name)) throw new UserError(`"${name}" cannot be the name of an interface.`);
  const obstacle = extractor.obstacle();
  if (obstacle) return refused([obstacle]);
  const clash = extractor.clash(name);
  if (clash) {
    return refused([
      { code: "name-taken", message: `This is called ${name} already. Give the interface another name.`, at: clash },
    ]);
  }
  const members = extractor.members().filter((member) => member.isUsed());
  if (members.length === 0) {
    const message = `Nothing outside ${singleton.name} uses its members, so the interface would be empty. Extract it once something does.`;
    return refused([{ code: "no-members-used", message, at: singleton.at }]);
  }

  const carriers = extractor.carriers().filter(({ at }) => !places.isTest(at.file));
  const roots: Reason[] = carriers.flatMap(({ pinned }) => pinned ?? []);
  // A carrier that hands its value to code that needs the class keeps the class, and so may those that feed it.
  for (let retyped = carriers.filter(({ pinned }) => !pinned); ; ) {
    const { edits, cautions, refusals, dependents } = extractor.render(name, members, retyped);
    const errors = refusals.length > 0 ? refusals : language.verify(edits, dependents);
    if (errors.length === 0) return { edits, cautions, refusals: [], roots: distinct(roots), signatures: [] };
    const before = retyped;
    for (const error of errors) {
      const blamed = extractor.carriersReaching(error.at, before).filter((carrier) => retyped.includes(carrier));
      for (const carrier of blamed) {
        const message = `${carrier.name} stays a ${singleton.name}, because ${places.describe(error.at)} needs the class itself.`;
        roots.push({ code: "needs-class", message, at: carrier.at });
      }
      retyped = retyped.filter((carrier) => !blamed.includes(carrier));
    }
    if (retyped.length === before.length) return refused(distinct(errors));
  }
}
