import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { FileChange } from "../engine/protocol";
import { readDecoded } from "../workspace/disk-file";
import { relativePath } from "../workspace/paths";

/** A unified diff that `git apply` accepts in the root, for UTF-8 files. */
export function patchOf(root: string, changes: readonly FileChange[]): string {
  return changes
    .map(({ file, isNew, before, after }) => {
      const name = relativePath(root, file);
      const bom = readDecoded(file)?.encoding.bom ? "\uFEFF" : "";
      return createTwoFilesPatch(
        isNew ? "/dev/null" : `a/${name}`,
        `b/${name}`,
        bom + before,
        bom + after,
        undefined,
        undefined,
        {
          context: 3,
          headerOptions: FILE_HEADERS_ONLY,
        },
      );
    })
    .join("");
}
