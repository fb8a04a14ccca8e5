import { indentAt } from "../../model/layout";
import type { TextEdit } from "../../model/text";
import { endWithComment, type TreeEdits } from "../tree/edits";
import type { SyntaxNode } from "../tree/node";
import type { Import } from "./code/declarations";
import { IMPORTS, isInString } from "./code/syntax";
import type { ClassProject } from "./project";

/** The imports of single names that were used before the edits, and are not after. */
export function importsLeftUnused(project: ClassProject, tree: SyntaxNode, edits: readonly TextEdit[]): SyntaxNode[] {
  const last = tree.covering(Math.max(0, tree.text.trimEnd().length - 1));
  const named = project.names
    .scopesAt(last)
    .flatMap(({ imports }) => imports)
    .filter(({ name, node }) => name && node.root === tree && !node.child("global"));
  const draft = named.length > 0 ? project.draft(tree.file, edits) : tree;
  const isUsedIn = (root: SyntaxNode, { name = "", isStatic }: Import): boolean =>
    (!isStatic && new RegExp(`(@link|@see|@throws|cref=")\\s*${name.replaceAll("$", "\\$")}\\b`).test(root.text)) ||
    project
      .tokensIn(root, name)
      .some(
        (token) => !isInString(token) && !token.enclosing(...IMPORTS) && !project.dialect.mentionOf(token)?.qualifier,
      );
  const isUntouched = ({ node }: Import): boolean =>
    !edits.some((edit) => edit.file === node.file && edit.start < node.end && edit.end > node.start);
  return named
    .filter((each) => isUntouched(each) && isUsedIn(tree, each) && !isUsedIn(draft, each))
    .map(({ node }) => node);
}

export function addImports(
  edits: TreeEdits,
  tree: SyntaxNode,
  existing: readonly Import[],
  lines: readonly string[],
): void {
  const usable = existing
    .filter(({ node }) => !node.parent?.type.startsWith("preproc"))
    .sort((a, b) => a.node.start - b.node.start);
  const plain = usable.filter(({ isStatic, node }) => !isStatic && !node.child("=", "global"));
  const last = (plain.at(-1) ?? usable.at(-1))?.node;
  if (last) {
    for (const line of lines) {
      // C# puts its static usings and aliases last, Java its static imports apart.
      const special =
        plain.length === 0 ? usable.find(({ node }) => node.is("using_directive") && !node.child("global")) : undefined;
      const next = (special ?? plain.find(({ node }) => byImportOrder(line, node.text) < 0))?.node;
      if (next) edits.insert(tree.file, next.start, `${line}\n${indentAt(tree.source.text, next.start)}`);
      else edits.insertAfter(last, line, plain.length === 0 && line === lines[0]);
    }
    return;
  }
  if (lines.length === 0) return;
  const heading = tree.child("package_declaration");
  const first = tree.parts.find((each) => !each.is("preproc_define", "preproc_undef", "extern_alias_directive"));
  if (heading) edits.insert(tree.file, endWithComment(heading), `\n\n${lines.join("\n")}`);
  else if (first) edits.insertBefore(first, lines.join("\n"), true);
}

export function byImportOrder(a: string, b: string): number {
  const key = (line: string): string => line.replace(/^using System\b/, "using !").replace(/;$/, "");
  return key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : 0;
}
