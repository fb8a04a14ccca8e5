import { existsSync } from "node:fs";
import type { Language } from "../model/language";
import type { Span } from "../model/text";
import { UNREADABLE, UserError } from "../model/workspace";
import type { Target } from "./protocol";
import type { Session } from "./session";

/** The place that a target names, and its language. A target that leads nowhere is the caller's mistake. */
export async function locate(session: Session, target: Target): Promise<{ language: Language; at: Span }> {
  const { file } = target;
  const name = session.relative(file);
  if (!session.workspace.has(file)) {
    if (!existsSync(file)) throw new UserError(`${name} does not exist.`);
    throw new UserError(
      `${name} is not among the project's files: it is outside ${session.workspace.root}, ignored by .gitignore, or a link.`,
    );
  }
  const language = await session.languageOf(file);
  if (!language) throw new UserError(`${name} is not in a supported language.`);
  if (!language.canRead(file)) throw new UserError(`${name} ${UNREADABLE}.`);
  if ("name" in target) {
    const [at, ...others] = language.declarationsNamed(file, target.name);
    if (!at) throw new UserError(`${name} declares nothing called ${target.name}.`);
    if (others.length > 0)
      throw new UserError(
        `${target.name} is declared more than once (${[at, ...others].map(session.describe).join(", ")}). Use FILE:LINE:COLUMN.`,
      );
    return { language, at };
  }
  const offset = session.offsetOf(target);
  if (offset === undefined) throw new UserError(`${name} has no line ${target.line}, column ${target.column}.`);
  return { language, at: { file, start: offset, end: offset } };
}
