import { applyEdits, editsByFile } from "../../../model/edits";
import { indentRest, lineStart, startsLine } from "../../../model/layout";
import { hasWord } from "../../../model/naming";
import { contains, type Span } from "../../../model/text";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass, Visibility } from "../analysis/classes";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import { declarationsBy, definedBy } from "../syntax/declarations";

const KINDS = ["function", "special", "variable"] as const;

export interface Addition {
  readonly visibility: Visibility;
  /** `special` is a constructor, a destructor or a copy operation. */
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
}

interface Section {
  readonly visibility: Visibility;
  /** The colon of `public:`, or the class's opening brace. */
  readonly opener: SyntaxNode;
  readonly label: SyntaxNode | undefined;
  readonly statements: SyntaxNode[];
}

/** Finds new members their places among a class's sections, once the removals have been made. */
export class ClassBody {
  private readonly sections: Section[];

  constructor(
    private readonly project: CppProject,
    private readonly edits: CppEdits,
    private readonly type: CppClass,
    private readonly isRemoved: (node: SyntaxNode) => boolean,
  ) {
    this.sections = sectionsOf(type);
  }

  write(additions: readonly Addition[]): void {
    const placed = new Map<SyntaxNode | Visibility, Addition[]>();
    for (const visibility of ["public", "protected", "private"] as const) {
      for (const kind of KINDS) {
        const group = additions.filter((each) => each.visibility === visibility && each.kind === kind);
        const anchor = group.length > 0 ? (this.anchorFor(visibility, kind, joined(group)) ?? visibility) : undefined;
        if (anchor) placed.set(anchor, [...(placed.get(anchor) ?? []), ...group]);
      }
    }
    for (const { label, opener, statements } of this.sections) {
      if (label && !placed.has(opener) && statements.length > 0 && statements.every(this.isRemoved))
        this.edits.removeLines({ ...label.span, end: opener.end });
    }
    for (const [anchor, group] of placed) {
      if (typeof anchor === "string") this.appendSection(anchor, joined(group));
      else this.insertAfter(anchor, group);
    }
  }

  /** Next to members of the same kind, and after any of the class's own types that the code names. */
  private anchorFor(visibility: Visibility, kind: Addition["kind"], code: string): SyntaxNode | undefined {
    const { project, type, sections } = this;
    const isNeeded = (statement: SyntaxNode): boolean =>
      declarationsBy(statement).some((each) => /class|enum|alias/.test(each.kind) && hasWord(code, each.name.text));
    const earliest = type.body.parts.findLast((each) => isNeeded(each) && !this.isRemoved(each))?.end ?? 0;
    const isSpecial = (each: SyntaxNode): boolean =>
      [type.name, `~${type.name}`].includes(definedBy(each)?.name.text ?? "");
    const isAccessor = (each: SyntaxNode): boolean =>
      !!definedBy(each) &&
      /^static\b[^(]*[&*>]/.test(each.text) &&
      new RegExp(`\\b(${type.name}|T)\\b`).test(each.field("type")?.text ?? "");
    for (const { label, opener, statements } of sections.filter((each) => each.visibility === visibility)) {
      const kept = statements.filter((each) => !this.isRemoved(each));
      // What stands ahead of the first label may be a macro that leaves another visibility behind.
      const isImplied = !label && (type.node.is("class_specifier") || sections.length > 1);
      if (isImplied && !statements.some((each) => declarationsBy(each).length > 0)) continue;
      const neighbour =
        (kind === "function" && visibility === "public" ? undefined : kept.findLast(isSpecial)) ??
        kept.find(isAccessor);
      const limit = Math.max(earliest, neighbour?.end ?? 0);
      const anchor = [opener, ...kept].find((each) => each.end >= limit && project.isCompiledWith(each, type.node));
      if (anchor) return anchor;
    }
    return undefined;
  }

  private insertAfter(anchor: SyntaxNode, group: readonly Addition[]): void {
    const { edits, type } = this;
    const { file, source } = anchor;
    const { member } = edits.styleOf(file).indentsOf(type);
    const semicolon = /^[ \t]*;/.exec(source.text.slice(anchor.end, anchor.end + 9))?.[0].length;
    const offset = semicolon ? anchor.end + semicolon : endWithComment(anchor);
    const next = type.body.parts.find((each) => each.start >= offset && !this.isRemoved(each));
    const staysClose = !next || (group.at(-1)?.kind === "variable" && declarationsBy(next)[0]?.kind === "variable");
    const gap =
      staysClose || hasBlankLine(this.edited({ file, start: offset, end: spanWithComments(next).start })) ? "" : "\n";
    edits.insert(file, offset, `\n${anchor.isNamed ? "\n" : ""}${member}${indentRest(joined(group), member)}${gap}`);
  }

  private appendSection(visibility: Visibility, code: string): void {
    const { edits, type } = this;
    const { file, source, start, end } = type.body;
    const { member, label } = edits.styleOf(file).indentsOf(type);
    const isOwnLine = startsLine(source.text, end - 1);
    const offset = isOwnLine ? lineStart(source.text, end - 1) : end - 1;
    const isSetOff = isOwnLine && /(\n[ \t]*\r?\n|^\{\s*)$/.test(this.edited({ file, start, end: offset }));
    edits.insert(file, offset, `${isSetOff ? "" : "\n"}${label}${visibility}:\n${member}${indentRest(code, member)}\n`);
  }

  private edited(span: Span): string {
    const inside = editsByFile(this.edits.all().filter((edit) => contains(span, edit))).get(span.file) ?? [];
    return applyEdits(this.edits.textOf(span.file).slice(span.start, span.end), inside, span.start);
  }
}

const hasBlankLine = (text: string): boolean => /\n[ \t]*\r?\n/.test(text);

function sectionsOf({ body, node }: CppClass): Section[] {
  const visibility = node.is("class_specifier") ? "private" : "public";
  const sections: Section[] = [{ visibility, opener: body.children[0] ?? body, label: undefined, statements: [] }];
  for (const [index, child] of body.children.entries()) {
    const opener = body.children[index + 1] ?? child;
    if (child.is("access_specifier"))
      sections.push({ visibility: child.text as Visibility, opener, label: child, statements: [] });
    else if (child.isNamed && !child.is("comment")) sections.at(-1)?.statements.push(child);
  }
  return sections;
}

/** One-line declarations of a kind stand together; anything else is set off. */
function joined(additions: readonly Addition[]): string {
  const standsWith = (a: Addition, b: Addition): boolean => a.kind === b.kind && !`${a.text}${b.text}`.includes("\n");
  return additions
    .map((each, index) => {
      const previous = additions[index - 1];
      return (previous ? (standsWith(previous, each) ? "\n" : "\n\n") : "") + each.text;
    })
    .join("");
}
