import { LANGUAGES } from "../languages/registry";
import { uniqueBy } from "../model/collections";
import { offsetsOfWord } from "../model/naming";
import type { Mention } from "./protocol";
import type { Session } from "./session";

/** One for each file in the language of `like` whose text holds any of the names. */
export function mentions(session: Session, like: string, names: readonly string[]): Mention[] {
  const kind = LANGUAGES.find(({ files }) => files.test(like))?.files;
  const found = names.flatMap((name) =>
    (kind ? session.workspace.search(name, kind) : []).flatMap((file) => {
      const [start] = offsetsOfWord(session.textOf(file), name);
      return start === undefined ? [] : { ...session.placeOf({ file, start, end: start }), name };
    }),
  );
  return uniqueBy(found, ({ file }) => file);
}
