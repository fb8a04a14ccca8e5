import type { Diagnostic } from "typescript/sync";
import { applyEdits, editsByFile, offsetBeforeEdits } from "../../../model/edits";
import type { Reason, TextEdit } from "../../../model/text";
import type { TsProject } from "../project";

const MISSING_PACKAGE = [2307, 7016];
/** Where `node_modules` is not installed, a new prop has no type to get from React. */
const IMPLICIT_ANY = [7006, 7031];

/** The compiler's errors that the edits would add, placed in the unedited text. */
export function newErrors(project: TsProject, edits: readonly TextEdit[], dependents: readonly string[]): Reason[] {
  const byFile = editsByFile(edits);
  const read = (file: string): string => project.workspace.read(file) ?? "";
  const edited = new Map([...byFile].map(([file, each]) => [file, applyEdits(read(file), each)]));
  const files = [...new Set([...byFile.keys(), ...dependents])].filter(project.hasFile);
  const after = project.programs.errorsIn(files, edited);
  const before = new Set(project.programs.errorsIn([...new Set(after.flatMap(({ fileName }) => fileName ?? []))]));
  const originalOffset = (error: Diagnostic): number =>
    offsetBeforeEdits(error.pos, byFile.get(error.fileName ?? "") ?? []);

  const dropOld = (errors: Diagnostic[], isSame: (old: Diagnostic, now: Diagnostic) => boolean): Diagnostic[] =>
    errors.filter((now) => {
      for (const old of before) {
        if (old.fileName === now.fileName && isSame(old, now)) return !before.delete(old);
      }
      return true;
    });
  // An old error may be worded anew ("expected 3 arguments"), or have moved with its code.
  const samePlace = (old: Diagnostic, now: Diagnostic): boolean =>
    old.pos === originalOffset(now) && old.code === now.code;
  const sameWords = (old: Diagnostic, now: Diagnostic): boolean => old.code === now.code && old.text === now.text;
  const sameLine = (old: Diagnostic, now: Diagnostic): boolean => {
    const offsets = [old.pos, originalOffset(now)];
    return (
      old.code === now.code &&
      !read(old.fileName ?? "")
        .slice(Math.min(...offsets), Math.max(...offsets))
        .includes("\n")
    );
  };

  const lacksTypes = new Set(after.flatMap(({ code, fileName }) => (MISSING_PACKAGE.includes(code) ? fileName : [])));
  const isForWantOfTypes = ({ code, fileName, text }: Diagnostic): boolean =>
    lacksTypes.has(fileName) && (IMPLICIT_ANY.includes(code) || text.startsWith("Property 'props' does not exist"));

  return [samePlace, sameWords, sameLine]
    .reduce(dropOld, after)
    .filter((error) => !isForWantOfTypes(error))
    .map((error) => ({
      code: "would-not-compile",
      message: `The result would not compile here (TS${error.code}: ${error.text}) Change this place by hand first.`,
      at: { file: error.fileName ?? "", start: originalOffset(error), end: originalOffset(error) },
    }));
}
