import * as ts from "typescript/ast";
import { indentUnitOf } from "../../../model/layout";
import { isParameterProperty } from "../syntax/classes";
import { isClass, isFromJsDoc, isJavaScript, walk } from "../syntax/nodes";

/** How a file's author writes, so that new code reads as theirs. */
export interface FileStyle {
  /** Types are written in the code, as opposed to JavaScript. */
  readonly typed: boolean;
  readonly indent: string;
  readonly quote: string;
  /** `;` or nothing. */
  readonly semicolon: string;
  /** What stands inside the braces of an import: a space or nothing. */
  readonly braceSpace: string;
  /** Opening braces stand on a line of their own. */
  readonly braceOnOwnLine: boolean;
  /** Members are hidden with `#` rather than `private`. */
  readonly hashPrivate: boolean;
  /** What the names of `private` fields start with: `_` or nothing. */
  readonly privatePrefix: string;
  /** Public members say `public`. */
  readonly explicitPublic: boolean;
  /** Whether constructors declare fields through their parameters; undefined where the file does not show. */
  readonly parameterProperties: boolean | undefined;
}

/** Counts examples for and against a habit. */
class Poll {
  private balance = 0;
  private seen = false;

  vote(yes: boolean): void {
    this.balance += yes ? 1 : -1;
    this.seen = true;
  }

  get result(): boolean | undefined {
    return this.seen ? this.balance > 0 : undefined;
  }
}

export function styleOf(source: ts.SourceFile): FileStyle {
  const { text } = source;
  const [single, semicolons, ownLine, hash, underscore, saysPublic, properties] = Array.from(
    { length: 7 },
    () => new Poll(),
  ) as [Poll, Poll, Poll, Poll, Poll, Poll, Poll];
  const pollMember = (member: ts.ClassElement): void => {
    const flags = (member as ts.PropertyDeclaration).modifierFlags ?? 0;
    const name = (member as ts.PropertyDeclaration).name;
    const isHash = name !== undefined && ts.isPrivateIdentifier(name);
    if (isHash || flags & ts.ModifierFlags.Private) hash.vote(isHash);
    if (flags & ts.ModifierFlags.Private && ts.isPropertyDeclaration(member))
      underscore.vote(member.name.getText().startsWith("_"));
    if (ts.isMethodDeclaration(member) && !isHash && !(flags & ts.ModifierFlags.NonPublicAccessibilityModifier)) {
      saysPublic.vote((flags & ts.ModifierFlags.Public) !== 0);
    }
    if (ts.isConstructorDeclaration(member) && member.parameters.some(isParameterProperty)) properties.vote(true);
    else if (
      ts.isConstructorDeclaration(member) &&
      /\bthis\.[#\w]+ = \w+;?\s*$/m.test(member.getText()) &&
      member.parameters.length > 0
    )
      properties.vote(false);
  };
  walk(source, (node) => {
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) single.vote(text[node.end - 1] === "'");
    else if (
      ts.isExpressionStatement(node) ||
      ts.isVariableStatement(node) ||
      ts.isReturnStatement(node) ||
      ts.isImportDeclaration(node) ||
      ts.isPropertyDeclaration(node)
    ) {
      semicolons.vote(text[node.end - 1] === ";");
    } else if (ts.isBlock(node) && !ts.isBlock(node.parent))
      ownLine.vote(text.slice(node.pos, node.getStart()).includes("\n"));
    else if (isClass(node)) for (const member of node.members) if (!isFromJsDoc(member)) pollMember(member);
  });
  return {
    typed: !isJavaScript(source.fileName),
    indent: indentUnitOf(text, "  "),
    quote: single.result ? "'" : '"',
    semicolon: semicolons.result === false ? "" : ";",
    braceSpace: /^(import( type)?|const) \{\w/m.test(text) && !/^(import( type)?|const) \{ /m.test(text) ? "" : " ",
    braceOnOwnLine: ownLine.result ?? false,
    hashPrivate: hash.result ?? false,
    privatePrefix: underscore.result ? "_" : "",
    explicitPublic: saysPublic.result ?? false,
    parameterProperties: properties.result,
  };
}

/** `header { lines }` at the file's brace placement. The result's first line has no indentation. */
export function block(style: FileStyle, header: string, lines: readonly string[]): string {
  const open = style.braceOnOwnLine ? "\n{" : " {";
  if (lines.length === 0) return `${header}${open}${style.braceOnOwnLine ? "\n" : ""}}`;
  const body = lines.flatMap((line) => line.split("\n")).map((line) => (line ? style.indent + line : line));
  return `${header}${open}\n${body.join("\n")}\n}`;
}
