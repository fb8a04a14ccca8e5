/** Adds and removes imports, keeping the order and the groups that gofmt and goimports want. */
import { lineEnd, lineStart, nextLineStart, startsLine } from "../../../model/layout";
import type { TextEdit } from "../../../model/text";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { Import } from "../code/names";
import { localNamed } from "../code/scopes";
import { isExported } from "../code/syntax";
import type { GoProject } from "../project";

export interface NewImport {
  readonly path: string;
  readonly name: string;
  readonly isAliased: boolean;
}

function isUsed({ names }: GoProject, { node, name, target }: Import): boolean {
  if (name === "." && target) {
    const bare = node.root
      .descendants("identifier", "type_identifier")
      .filter(({ parent }) => !parent?.is("qualified_type"));
    return bare.some(({ text }) => isExported(text) && names.inPackage(target, text).length > 0);
  }
  return node.root
    .descendants("selector_expression", "qualified_type")
    .some(({ parts: [qualifier] }) => qualifier?.text === name && !localNamed(name, qualifier));
}

/** The removal of one import that was in use before the edits and no longer is. */
export function dropUnusedImport(project: GoProject, before: SyntaxNode, draft: SyntaxNode): TextEdit[] {
  const { names } = project;
  const wasUsed = ({ path, name }: Import): boolean =>
    names.importsIn(before).every((old) => old.path !== path || old.name !== name || isUsed(project, old));
  const unused = names.importsIn(draft).find((each) => !isUsed(project, each) && wasUsed(each))?.node;
  if (!unused) return [];
  const { file, text } = draft.source;
  const node = unused.parent?.parts.length === 1 ? (unused.enclosing("import_declaration") ?? unused) : unused;
  if (!startsLine(text, node.start)) return [{ ...node.span, text: "" }];
  let start = lineStart(text, spanWithComments(node).start);
  let end = nextLineStart(text, node.end);
  const above = text.slice(lineStart(text, start - 1), start).trim();
  const below = text.slice(end, lineEnd(text, end)).trim();
  if (below === "" && end < text.length && (above === "" || above.endsWith("("))) end = nextLineStart(text, end);
  else if (above === "" && (below === ")" || end === text.length)) start = lineStart(text, start - 1);
  return [{ file, start, end, text: "" }];
}

export function addImport(project: GoProject, draft: SyntaxNode, { path, name, isAliased }: NewImport): TextEdit[] {
  const { file, text } = draft.source;
  const spec = `${isAliased ? `${name} ` : ""}"${path}"`;
  const insert = (offset: number, code: string): TextEdit[] => [{ file, start: offset, end: offset, text: code }];
  const isStandard = (each: string): boolean => !/^[^/]*\./.test(each) && !project.packages.imported(each, file);
  // The comment above `import "C"` is code, so that import is left alone.
  const all = project.names.importsIn(draft);
  const imports = all.filter((each) => each.path !== "C");
  const peers = imports.filter((each) => isStandard(each.path) === isStandard(path));
  const [nearest] = peers.toSorted((a, b) => sharedLength(b.path, path) - sharedLength(a.path, path));
  const anchor = nearest ?? (isStandard(path) ? imports[0] : imports.at(-1));
  if (!anchor) {
    const above = all.at(-1)?.node.enclosing("import_declaration") ?? draft.child("package_clause") ?? draft;
    return insert(endWithComment(above), `\n\nimport ${spec}`);
  }
  const goesBefore = (other: Import): boolean =>
    path < other.path || (path === other.path && isAliased && name < (other.node.field("name")?.text ?? ""));
  const isFirst = nearest ? goesBefore(anchor) : isStandard(path);
  const gap = nearest ? "\n\t" : "\n\n\t";
  if (!startsLine(text, anchor.node.start)) {
    const declaration = anchor.node.enclosing("import_declaration") ?? anchor.node;
    const end = endWithComment(declaration);
    const old = anchor.node.text + text.slice(declaration.end, end);
    return [
      {
        file,
        start: declaration.start,
        end,
        text: `import (\n\t${(isFirst ? [spec, old] : [old, spec]).join(gap)}\n)`,
      },
    ];
  }
  const between = (a: Import, b: Import): string =>
    text.slice(Math.min(a.node.end, b.node.end), Math.max(a.node.start, b.node.start));
  const run = nearest
    ? imports.filter((each) => each.node.parent === anchor.node.parent && !/\n\s*(\n|\/\/)/.test(between(each, anchor)))
    : [anchor];
  const next = nearest ? run.find(goesBefore) : isFirst ? anchor : undefined;
  if (next) return insert(nearest ? next.node.start : spanWithComments(next.node).start, spec + gap);
  return insert(endWithComment((run.at(-1) ?? anchor).node), gap + spec);
}

function sharedLength(a: string, b: string): number {
  const index = [...a].findIndex((character, at) => character !== b[at]);
  return index < 0 ? a.length : index;
}
