/** Turns templates into text that looks like the file that it goes into. */
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { Handle } from "../singletons/singleton";

/** Lines, with a tab for each level of indentation. */
export type Code = readonly string[];

const HEADERS: readonly (readonly [RegExp, string])[] = [
  [/std::(atomic|memory_order)/, "<atomic>"],
  [/std::atexit/, "<cstdlib>"],
  [/std::(unique_ptr|shared_ptr|default_delete)/, "<memory>"],
  [/std::(mutex|lock_guard|once_flag|call_once)/, "<mutex>"],
  [/std::logic_error/, "<stdexcept>"],
  [/std::move/, "<utility>"],
];

export function headersFor(text: string): string[] {
  return HEADERS.flatMap(([pattern, header]) => (pattern.test(text) ? header : []));
}

export function indented(code: Code): string[] {
  return code.flatMap((each) => each.split("\n")).map((line) => (line ? `\t${line}` : line));
}

export function block(head: string, code: Code, end = ""): string[] {
  return [`${head} {`, ...indented(code), `}${end}`];
}

export function functionText(edits: CppEdits, file: string, head: string, body: Code): string[] {
  return edits.styleOf(file).braceOnOwnLine ? [head, "{", ...indented(body), "}"] : block(head, body);
}

export function layOut(project: CppProject, edits: CppEdits, file: string, code: Code): string {
  const style = edits.styleOf(file);
  const count = (pattern: RegExp): number => project.code(file).match(pattern)?.length ?? 0;
  const breaks = style.braceOnOwnLine && count(/\bif\b.*\)\s*\n\s*\{/g) >= count(/\bif\b.*\)[ \t]*\{/g);
  const text = code.join("\n");
  return (breaks ? text.replace(/^(\t*)((?:if|class|struct) .*) \{$/gm, "$1$2\n$1{") : text)
    .replace(/^\t+/gm, (tabs) => style.indentUnit.repeat(tabs.length))
    .replace(/\b([A-Z]\w*)([&*]) (?=\w+\s*[=;,){])/g, (_, type: string, mark: "&" | "*") =>
      style.declare(type, mark, "x").slice(0, -1),
    )
    .replace(/(?<=\(const )(\w+)&(?=\) = delete)/g, (_, type: string) => style.declare(type, "&", ""));
}

/** How a function returns the instance in this way. */
export function returnType(handle: Handle, self: string): readonly [string, "&" | "*" | ""] {
  return handle === "shared" ? [`std::shared_ptr<${self}>`, ""] : [self, handle === "pointer" ? "*" : "&"];
}

/** An expression that gives the instance as `from`, changed to give it as `to`. Nothing else can become shared. */
export function converted(expression: string, from: Handle, to: Handle): string {
  if (from === to) return expression;
  if (to === "reference") return `*${expression}`;
  return from === "reference" ? `&${expression}` : `${expression}.get()`;
}
