import { groupBy } from "../../../model/collections";
import { memoizeRecursive } from "../../../model/memo";
import type { Span } from "../../../model/text";
import { codeOf, directivesOf, itemsAt } from "./source-text";

export interface Macro {
  readonly name: string;
  /** Undefined for one without brackets. */
  readonly parameters: readonly string[] | undefined;
  /** On one line, without comments and the insides of literals. */
  readonly body: string;
  /** The whole `#define`. */
  readonly at: Span;
}

export function macrosIn(file: string, text: string): Macro[] {
  const code = codeOf(text);
  return directivesOf(code).flatMap(({ keyword, start, end, rest }) => {
    const line = code.slice(rest, end).replace(/\\\r?\n/g, " ");
    const [, name, list, body = ""] = (keyword === "define" && /^\s*(\w+)(?:\(([^)]*)\))?(.*)/.exec(line)) || [];
    const parameters = list?.split(",").map((each) => each.trim().replace(/^\.\.\.$/, "__VA_ARGS__"));
    return name ? [{ name, parameters, body: body.trim(), at: { file, start, end } }] : [];
  });
}

const ATTRIBUTE =
  /\b(?:__declspec|__attribute__|alignas|throw|noexcept|_\w+_THROW)\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|\[\[.*?\]\]|extern\s*" *"/g;
const SPECIFIER = /^(__\w+|inline|constexpr|noexcept|override|final|explicit|extern)$/;
const USUAL_DECORATION =
  /^(?:[A-Z][A-Z\d_]*_(?:API|EXPORTS?|IMPORT|DECL|DLL|INLINE|NOEXCEPT|OVERRIDE|NODISCARD)|WINAPI|CALLBACK|APIENTRY|JNIEXPORT|JNICALL|Q_INVOKABLE|Q_SLOTS|Q_EMIT)$/;

/** The workspace's macros. One name may have a definition for each platform. */
export class Macros {
  private readonly byName: ReadonlyMap<string, Macro[]>;

  constructor(readonly all: readonly Macro[]) {
    this.byName = groupBy(all, ({ name }) => name);
  }

  named(name: string): readonly Macro[] {
    return this.byName.get(name) ?? [];
  }

  /** Whether it stands for nothing but export marks, attributes and specifiers. */
  readonly isDecoration: (name: string) => boolean = memoizeRecursive(false, (name: string) => {
    const definitions = this.named(name);
    if (definitions.length === 0) return USUAL_DECORATION.test(name);
    const bodies = definitions.map(({ body }) => body.replace(ATTRIBUTE, " ").split(/\s+/).filter(Boolean));
    // A function-like macro that is empty is a statement switched off, and its arguments are code.
    const takesCode = definitions.every(({ parameters, body }) => parameters && !body);
    return (
      !takesCode &&
      /^[^a-z]*$|^_/.test(name) &&
      bodies.every((words) => words.every((word) => SPECIFIER.test(word) || this.isDecoration(word)))
    );
  });

  /** Those that could make this name with `##`. */
  pasting(name: string): Macro[] {
    return this.all.filter(({ body, parameters }) =>
      (body.includes("##") ? (body.match(/\w+(?:\s*##\s*\w+)+/g) ?? []) : []).some((pasted) => {
        const pieces = pasted.split(/\s*##\s*/).map((piece) => (parameters?.includes(piece) ? "\\w*" : piece));
        return new RegExp(`^${pieces.join("")}$`).test(name);
      }),
    );
  }

  /** What a call like `DECLARE(Logger, 1)` stands for, with the macros inside it expanded too. */
  expand(call: string, depth = 0): string | undefined {
    const name = /^\w+/.exec(call)?.[0] ?? "";
    const macro = this.named(name).findLast(({ body }) => body);
    const open = call.indexOf("(");
    if (!macro || depth > 4 || (macro.parameters && open < 0)) return undefined;
    const given = open < 0 ? [] : itemsAt(codeOf(call), open).map(({ start, end }) => call.slice(start, end).trim());
    const substituted = macro.body.replace(/(?<!#)(#\s*)?\b\w+|(?<=##)\w+/g, (found, quoted: string | undefined) => {
      const index = macro.parameters?.indexOf(found) ?? -1;
      if (quoted) return '""';
      if (index < 0) return found;
      return found === "__VA_ARGS__" ? given.slice(index).join(", ") : (given[index] ?? "");
    });
    return substituted
      .replace(/\s*##\s*/g, "")
      .replace(/\b[A-Z][A-Z\d_]+\((?:[^()]|\([^()]*\))*\)/g, (inner) => this.expand(inner, depth + 1) ?? inner);
  }
}
