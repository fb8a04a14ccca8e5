import type { Language } from "../model/language";
import { type Outcome, refused } from "../model/outcome";
import type { RefactoringId } from "../model/request";
import type { Span } from "../model/text";
import { addReset } from "../refactorings/add-reset";
import { convert } from "../refactorings/convert/convert";
import { extractInterface } from "../refactorings/extract-interface";
import { generate } from "../refactorings/generate";
import { inject } from "../refactorings/inject/inject";
import { remove } from "../refactorings/remove";
import type { PlanRequest } from "./protocol";
import type { Session } from "./session";
import { locate } from "./targets";

const WHERE_IT_APPLIES: Readonly<Record<RefactoringId, string>> = {
  generate: "the header of a class",
  convert: "the header of a class",
  inject: "a use of a singleton, or the header of its class",
  remove: "a singleton, or a use of it",
  "add-reset": "a singleton, or a use of it",
  "extract-interface": "a singleton, or a use of it",
};

/** Hands a request to its refactoring. */
export async function refactor(session: Session, request: PlanRequest): Promise<Outcome> {
  const { language, at } = await locate(session, request.target);
  const outcome = await outcomeAt(session, request, language, at);
  const doubts = language.doubtsAbout?.([...new Set(outcome.edits.map(({ file }) => file))]) ?? [];
  return { ...outcome, cautions: [...doubts, ...outcome.cautions] };
}

async function outcomeAt(session: Session, request: PlanRequest, language: Language, at: Span): Promise<Outcome> {
  const subject = language.subjectAt(at.file, at.start);
  const stopAt: Span[] = [];
  for (const target of request.stopAt ?? []) stopAt.push((await locate(session, target)).at);

  if (subject && request.refactoring === "generate") return generate(language, subject, request);
  if (subject && subject.kind !== "use" && request.refactoring === "convert")
    return convert(language, subject, request);
  if (subject && subject.kind !== "class") {
    if (request.refactoring === "remove") return remove(language, session, subject.singleton, request.name);
    if (request.refactoring === "add-reset") return addReset(language, subject.singleton, request.name);
    if (request.refactoring === "extract-interface")
      return extractInterface(language, session, subject.singleton, request.name);
    const use = subject.kind === "use" ? subject.use : undefined;
    if (request.refactoring === "inject")
      return inject(language, session, subject.singleton, { ...request, use, stopAt });
  }
  const found =
    subject?.kind === "class" ? `${subject.type.name} is not a singleton` : "There is nothing to refactor here";
  const message = `${found}. Point ${request.refactoring} at ${WHERE_IT_APPLIES[request.refactoring]}.`;
  return refused([{ code: "not-applicable", message, at }]);
}
