/** What can be told about C++ from its text alone, before it is parsed. */

export function isHeader(file: string): boolean {
  return !/\.(c|cc|cpp|cxx|c\+\+)$/i.test(file);
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class compl
  concept const consteval constexpr constinit const_cast continue co_await co_return co_yield decltype default delete do
  double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable namespace
  new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires return
  short signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef
  typeid typename union unsigned using virtual void volatile wchar_t while xor xor_eq`.split(/\s+/),
);

export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export const blank = (text: string): string => text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));

const COMMENT_OR_LITERAL =
  /\/\/(?:\\\r?\n|[^\r\n])*|\/\*[\s\S]*?\*\/|\b(?:u8|[uUL])?R"([^()\s]*)\([\s\S]*?\)\1"|"(?:\\[\s\S]|[^"\\\n])*"|\b\d[\w']*|'(?:\\.|[^'\\\n])*'/g;

/** The text at its own length, with comments and the insides of literals blanked out. */
export function codeOf(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (found) => {
    if (/^\d/.test(found)) return found;
    return found.startsWith("/") ? blank(found) : `"${blank(found.slice(2))}"`;
  });
}

/** The offset just after the bracket that closes the one at `open`; -1 if there is none. */
export function closeOf(code: string, open: number): number {
  let depth = 0;
  for (let at = open; at < code.length; at++) {
    const char = code[at];
    if (char === "(" || char === "{" || char === "[") depth++;
    else if ((char === ")" || char === "}" || char === "]") && --depth === 0) return at + 1;
  }
  return -1;
}

/** The comma-separated items between the bracket at `open` and its partner. */
export function itemsAt(code: string, open: number): Stretch[] {
  const end = closeOf(code, open) - 1;
  const items: Stretch[] = [];
  let start = open + 1;
  for (let at = start; at <= end; at++) {
    if (at === end || code[at] === ",") {
      items.push({ start, end: at });
      start = at + 1;
    } else if ("({[".includes(code[at] ?? "")) at = closeOf(code, at) - 1;
  }
  return items;
}

export interface Directive extends Stretch {
  readonly keyword: string;
  /** Where the text after the keyword starts. */
  readonly rest: number;
}

export function directivesOf(code: string): Directive[] {
  return [...code.matchAll(/^([ \t]*#[ \t]*(\w*))(?:\\\r?\n|[^\r\n])*/gm)].map((match) => ({
    start: match.index,
    end: match.index + match[0].length,
    keyword: match[2] ?? "",
    rest: match.index + (match[1]?.length ?? 0),
  }));
}

/** One arm of an `#if`, from the start of its directive to the start of the next. */
export interface Branch extends Stretch {
  readonly isFirst: boolean;
  readonly condition: string;
}

/** Include guards are left out, as what they hold is always there. */
export function branchesOf(code: string): Branch[] {
  const directives = directivesOf(code);
  const branches: Branch[] = [];
  const open: (Omit<Branch, "end"> & { isGuard: boolean })[] = [];
  for (const [index, { keyword, start, end, rest }] of directives.entries()) {
    const closed = /^(el|endif)/.test(keyword) ? open.pop() : undefined;
    if (closed && !closed.isGuard) branches.push({ ...closed, end: start });
    if (!/^(if|el)/.test(keyword)) continue;
    const condition = `${keyword} ${code.slice(rest, end).trim()}`;
    const next = directives[index + 1];
    const defined = next?.keyword === "define" ? code.slice(next.rest, next.end).trim().split(/\s/)[0] : undefined;
    const tested = /^(?:ifndef |if !\s*defined\W*)(\w+)\W*$/.exec(condition)?.[1];
    const isGuard = open.length === 0 && tested !== undefined && tested === defined;
    open.push({ start, condition, isFirst: !closed, isGuard });
  }
  return branches;
}
