import type { SyntaxNode } from "../../tree/node";
import type { Import } from "../code/declarations";
import type { ClassEdits } from "../edits";
import type { ClassProject } from "../project";

export function importsAt({ names }: ClassProject, site: SyntaxNode): Import[] {
  return names.scopesAt(site).flatMap(({ imports }) => imports);
}

/** C# does not say which `using` a library's type comes from, so code from another file brings those that this one lacks. */
export function borrowImports(edits: ClassEdits, code: readonly SyntaxNode[], site: SyntaxNode): void {
  const { project } = edits;
  const namesType = (node: SyntaxNode): boolean => node.descendants("identifier").some(({ role }) => role !== "name");
  const own = importsAt(project, site);
  const lacking = code
    .filter((node) => node.file !== site.file && namesType(node))
    .flatMap((node) => importsAt(project, node))
    .filter(({ path, name }) => !own.some((each) => each.path === path && each.name === name));
  const lines = [...new Set(lacking.map(({ node }) => node.text))].join("\n");
  const last = own.findLast(({ node }) => node.parent === site.root)?.node;
  const first = site.root.parts.find((each) => !each.is("preproc_define", "preproc_undef", "extern_alias_directive"));
  if (lines && last) edits.insertAfter(last, lines);
  else if (lines && first) edits.insertBefore(first, lines, true);
}
