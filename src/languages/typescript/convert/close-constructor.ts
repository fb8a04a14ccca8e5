import * as ts from "typescript/ast";
import type { CodeEdits } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { extendsClauseOf, membersOf } from "../syntax/classes";
import { type ClassNode, fileOf, hasModifier, spanOf } from "../syntax/nodes";
import { styleIn } from "./class-members";
import { effectiveConstructor, type Signature } from "./signature";

/** Hides the constructor. Where the class has none, gives one to add, which hands `inherited` on to its base. */
export function closeConstructor(
  edits: CodeEdits,
  type: ClassNode,
  keyword: string,
  inherited: () => Signature,
): string | undefined {
  const file = styleIn(edits, type);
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

export function onlyHides(member: ts.Node): boolean {
  return /^(private|protected)\s+constructor\s*\(\s*\)\s*\{\s*\}$/.test(member.getText());
}

/** Lets code outside the class construct it. An empty constructor that only served to hide it goes. */
export function openConstructor(edits: CodeEdits, type: ClassNode): void {
  for (const ctor of membersOf(type).filter(ts.isConstructorDeclaration)) {
    const hiding = ctor.modifiers?.find(
      ({ kind }) => kind === ts.SyntaxKind.PrivateKeyword || kind === ts.SyntaxKind.ProtectedKeyword,
    );
    if (!hiding) continue;
    if (onlyHides(ctor)) edits.removeDeclaration(ctor);
    else if (edits.styleAt(type).explicitPublic) edits.replaceNode(hiding, "public");
    else edits.replace({ ...spanOf(hiding), end: ts.skipTrivia(type.getSourceFile().text, hiding.end) }, "");
  }
}
