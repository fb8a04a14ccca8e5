import { applyEdits, editsByFile } from "../../../model/edits";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import { codeOf } from "../syntax/source-text";

/** Only headers that code does not lean on for what they include in turn. */
const PROVIDED_BY: ReadonlyMap<string, RegExp> = new Map([
  ["<mutex>", /mutex|_lock\b|lock_guard|once_flag|call_once/],
  ["<atomic>", /atomic|memory_order/],
]);

/** Removes the includes that only the code which these edits delete had needed. */
export function dropUnusedIncludes(project: CppProject, edits: CppEdits): void {
  const byFile = editsByFile(edits.all());
  const after = (file: string): string =>
    codeOf(applyEdits(edits.textOf(file), byFile.get(file) ?? [])).replace(/#\s*include.*/g, "");
  for (const file of byFile.keys()) {
    for (const { written, at } of project.includes.of(file)) {
      const provided = PROVIDED_BY.get(written);
      if (!provided?.test(project.code(file).replace(/#\s*include.*/g, ""))) continue;
      const readers = project.files().filter((each) => project.includes.visibleFrom(each).has(file));
      if (!readers.some((each) => provided.test(after(each)))) edits.removeLines(at);
    }
  }
}
