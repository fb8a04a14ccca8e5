/**
 * Real C++ does not parse without a preprocessor. This rewrites a text, at equal length, into one that does:
 *
 * - `#if` lines go, so that all branches stand side by side as ordinary code;
 * - export and attribute macros go;
 * - a macro call in the place of a declaration becomes a `using` that `isMacroCall` knows again;
 * - `Type name(a);`, which the grammar takes for a function, gets braces.
 */
import type { Macros } from "./macros";
import { blank, branchesOf, closeOf, codeOf, directivesOf, KEYWORDS } from "./source-text";

const MACRO_NAME = /^[A-Z][A-Z\d_]{2,}$/;
const VARIABLE_WITH_ARGUMENTS =
  /(?:(?:static|const|constexpr|thread_local|inline|typename|struct)\s+)*((?:::)?\w+)(?:<[^;{}]*?>|::\w+)*(?:\s+const\b)?(?:\s*[*&]+\s*|\s+|(?<=>))(?!operator\b)\w+(?:::\w+)*\s*\(/y;
const STATEMENT_WORD = /^(void|extern|return|else|new|delete|throw|case|goto|do|typedef|using|emit|co_\w+|not)$/;
const ONLY_AN_EXPRESSION =
  /^\s*(nullptr|NULL|true|false|[&*][\w:]+|(\w+::)+\w+\(\))\s*(,|$)|,\s*(\w+::)+\w+\(\)\s*(,|$)/;
const OPENS_DECLARATIONS =
  /\bnamespace\b[\w\s:]*$|\bextern\s*" *"\s*$|\b(class|struct|union)\b(?:[^()=]|\(\w*\))*(?<!\)[\s\w]*)$/;

/** Macros that only their place gives away. The first group is what stands ahead of them. */
const DECORATIONS_BY_PLACE = [
  /(\b(?:class|struct)\s+)[A-Z][A-Z\d_]+(?:\([^()]*\))?(?=\s+(?!final\b)\w+\s*(?:final\s*)?(?:\{|:(?!:)))/g,
  /(\b(?:public|protected|private)\s+)slots(?=\s*:)/g,
  /^([ \t]*)(?:(?:signals|Q_SIGNALS)\s*:(?!:)|emit(?= +\w))/gm,
  /(\)[ \t]+(?:const[ \t]+)?)[A-Z][A-Z\d]*_[A-Z\d_]+(?=\s*\{)/g,
];

class Rewriter {
  /** Without comments, literals and directives. */
  private code: string;
  private readonly result: string[];

  constructor(
    text: string,
    private readonly macros: Macros,
  ) {
    this.code = codeOf(text);
    this.result = text.split("");
  }

  rewrite(): string {
    this.flattenDirectives();
    this.dropDecorations();
    this.repairStatements();
    return this.result.join("");
  }

  private put(start: number, text: string): void {
    for (let index = 0; index < text.length; index++) this.result[start + index] = text[index] as string;
  }

  private erase(stretches: readonly (readonly [number, number])[], alsoInResult = true): void {
    let code = "";
    for (const [from, end] of stretches.toSorted(([a], [b]) => a - b)) {
      const start = Math.max(from, code.length);
      if (end <= start) continue;
      const spaces = blank(this.code.slice(start, end));
      code += this.code.slice(code.length, start) + spaces;
      if (alsoInResult) this.put(start, spaces);
    }
    this.code = code + this.code.slice(code.length);
  }

  private flattenDirectives(): void {
    const directives = directivesOf(this.code);
    const branches = branchesOf(this.code);
    const isKept = (keyword: string): boolean => keyword === "include";
    this.erase(directives.flatMap(({ keyword, start, end }) => (isKept(keyword) ? [] : [[start, end] as const])));
    this.erase(
      directives.map(({ start, end }) => [start, end]),
      false,
    );
    // Branches that each open the same bracket cannot stand side by side, so only the first is read.
    const unbalanced = branches.filter(({ start, end, isFirst, condition }) => {
      const code = this.code.slice(start, end);
      return (!isFirst || condition === "if 0") && code.split(/[({]/).length !== code.split(/[)}]/).length;
    });
    this.erase(unbalanced.map(({ start, end }) => [start, end]));
  }

  private dropDecorations(): void {
    const { code, macros } = this;
    const dropped: [number, number][] = [];
    for (const { 0: name, index } of code.matchAll(/\b[A-Z_]\w+/g)) {
      if (!macros.isDecoration(name)) continue;
      const end = index + name.length;
      const open = end + (/^[ \t]*/.exec(code.slice(end, end + 20))?.[0].length ?? 0);
      const takesArguments = code[open] === "(" && macros.named(name).some(({ parameters }) => parameters);
      if (takesArguments) dropped.push([index, closeOf(code, open)]);
      else if (macros.named(name).length > 0 || /^\s+[\w~]/.test(code.slice(end, end + 80))) dropped.push([index, end]);
    }
    for (const pattern of DECORATIONS_BY_PLACE) {
      for (const { 0: found, 1: kept = "", index } of code.matchAll(pattern))
        dropped.push([index + kept.length, index + found.length]);
    }
    this.erase(dropped);
  }

  private repairStatements(): void {
    const { code } = this;
    const amongDeclarations = [true];
    const next = /[{};]|(?<!:):(?!:)|\w+/g;
    let statementStart = 0;
    let isFirstWord = true;
    for (let match = next.exec(code); match; match = next.exec(code)) {
      const { 0: token, index } = match;
      const declares = amongDeclarations.at(-1) ?? true;
      if (/^\w/.test(token)) {
        const startsHere: boolean = isFirstWord && !/\S/.test(code.slice(statementStart, index));
        const end: number | undefined = startsHere ? this.repairMacroCall(index, token, declares) : undefined;
        if (startsHere && end === undefined) this.repairVariable(index, declares);
        isFirstWord = end !== undefined;
        if (end !== undefined) next.lastIndex = statementStart = end;
        continue;
      }
      const before = code.slice(statementStart, index);
      if (token === ":" && !/^\s*(public|protected|private|default|case\b.*)\s*$/.test(before)) continue;
      if (token === "{") amongDeclarations.push(OPENS_DECLARATIONS.test(before.replace(/template\s*<[^{]*?>/g, "")));
      if (token === "}") amongDeclarations.pop();
      statementStart = index + 1;
      isFirstWord = true;
    }
  }

  /** Where the call ends, if there is one and it has been made a whole declaration. */
  private repairMacroCall(start: number, name: string, declares: boolean): number | undefined {
    const { code } = this;
    const definitions = this.macros.named(name);
    if (KEYWORDS.has(name) || (!MACRO_NAME.test(name) && definitions.length === 0)) return undefined;
    const open =
      start + name.length + (/^[ \t]*(?=\()/.exec(code.slice(start + name.length, start + 99))?.[0].length ?? 0);
    const hasArguments = code[open] === "(";
    const end = hasArguments ? closeOf(code, open) : open;
    if (end < 0) return undefined;
    const after = code.slice(end, end + 400);
    const endsWithoutSemicolon = /^[ \t]*\r?\n\s*(?:[\w}~]|$)|^\s*(?:\}|$)/.test(after);
    if (!declares) {
      const isStatement = hasArguments || definitions.some(({ body }) => /[;}]$/.test(body));
      if (isStatement && endsWithoutSemicolon && /^\s/.test(after)) this.put(end, ";");
      return undefined;
    }
    // A constructor of a class with a name in capitals looks the same.
    if (definitions.length === 0 && new RegExp(`\\b(class|struct)\\s+${name}\\b`).test(code)) return undefined;
    if (hasArguments && /^\s*\{/.test(after)) {
      this.put(open + 1, blank(code.slice(open + 1, end - 1)));
      return undefined;
    }
    const semicolon = /^[ \t]*;/.exec(after)?.[0].length ?? 0;
    // A name alone on its line may be the return type of the function below it.
    const mayBeType = !hasArguments && /^\s*[\w:~]+\s*\(/.test(after) && !/^Q_/.test(name);
    if (
      semicolon === 0 &&
      (!endsWithoutSemicolon || (mayBeType && !definitions.some(({ body }) => /[;}:]/.test(body))))
    )
      return undefined;
    const length = end + semicolon - start;
    this.put(start, length < 8 ? " ".repeat(length) : `${"using a".padEnd(length - 1)};`);
    return end + semicolon;
  }

  private repairVariable(start: number, declares: boolean): void {
    const { code } = this;
    VARIABLE_WITH_ARGUMENTS.lastIndex = start;
    const match = VARIABLE_WITH_ARGUMENTS.exec(code);
    if (!match || STATEMENT_WORD.test(match[1] ?? "") || /\b(if|while|for|switch|constexpr)\s*\($/.test(match[0]))
      return;
    const open = start + match[0].length - 1;
    const end = closeOf(code, open);
    const inside = code.slice(open + 1, end - 1);
    if (end < 0 || !inside.trim() || !/^\s*[;,]/.test(code.slice(end, end + 80))) return;
    const isVariable = declares
      ? ONLY_AN_EXPRESSION.test(inside)
      : !/^\s*(?!new\b)\w+\s+\w|^\s*(int|void)\s*$/.test(inside);
    if (!isVariable) return;
    this.put(open, "{");
    this.put(end - 1, "}");
  }
}

export function readable(text: string, macros: Macros): string {
  return new Rewriter(text, macros).rewrite();
}
