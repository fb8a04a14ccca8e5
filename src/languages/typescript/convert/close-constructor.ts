import * as ts from "typescript/ast";
import type { CodeEdits } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { extendsClauseOf, membersOf } from "../syntax/classes";
import { type ClassNode, fileOf, hasModifier } from "../syntax/nodes";
import { effectiveConstructor, type Signature } from "./signature";

/** Hides the constructor. Where the class has none, gives one to add, which hands `inherited` on to its base. */
export function closeConstructor(
  edits: CodeEdits,
  type: ClassNode,
  keyword: string,
  inherited: () => Signature,
): string | undefined {
  const file = edits.styleAt(type);
  const effective = effectiveConstructor(edits.project, type);
  if (!file.typed || (effective && hasModifier(effective, ts.ModifierFlags.NonPublicAccessibilityModifier)))
    return undefined;
  const own = membersOf(type).filter(ts.isConstructorDeclaration);
  for (const ctor of own) {
    const open = ctor.modifiers?.find((modifier) => modifier.kind === ts.SyntaxKind.PublicKeyword);
    if (open) edits.replaceNode(open, keyword);
    else edits.insert(fileOf(ctor), ctor.getStart(), `${keyword} `);
  }
  if (own.length > 0) return undefined;
  if (!extendsClauseOf(type)) return block(file, `${keyword} constructor()`, []);
  const signature = inherited();
  const header = (parameters: string): string => `${keyword} constructor(${parameters})`;
  return [
    ...signature.overloads.map((parameters) => header(parameters) + file.semicolon),
    block(file, header(signature.parameters.join(", ")), [`super(${signature.arguments.join(", ")})${file.semicolon}`]),
  ].join("\n");
}
