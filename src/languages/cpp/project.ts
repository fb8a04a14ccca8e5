import { reachable } from "../../model/collections";
import { memoize, once } from "../../model/memo";
import { hasWord, offsetsOfWord } from "../../model/naming";
import { SOURCE_FILES } from "../../model/source-files";
import { contains, type Span } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { Execution } from "../tree/execution";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { TreeProject } from "../tree/project";
import { Classes } from "./analysis/classes";
import { CppFlow } from "./analysis/flow";
import { Functions } from "./analysis/functions";
import { Includes } from "./analysis/includes";
import { Names } from "./analysis/names";
import { Types } from "./analysis/types";
import { Singletons } from "./singletons/singletons";
import { graft, isMacroCall } from "./syntax/expansion";
import { type Macro, Macros, macrosIn } from "./syntax/macros";
import { readable } from "./syntax/readable";
import { type Branch, branchesOf, closeOf, codeOf, isHeader } from "./syntax/source-text";

export interface Occurrence {
  readonly at: Span;
  readonly token: SyntaxNode | undefined;
}

/** The C++ files at one revision. Trees have no nodes for `#if` and `#define`: ask `branchesAround` and `macroAt`. */
export class CppProject extends TreeProject {
  readonly includes = new Includes(this);
  readonly names = new Names(this);
  readonly classes = new Classes(this);
  readonly functions = new Functions(this);
  readonly types = new Types(this);
  readonly singletons = new Singletons(this);
  readonly execution = new Execution(new CppFlow(this));
  readonly isHeader = isHeader;

  constructor(
    workspace: Workspace,
    private readonly grammar: TreeParser,
  ) {
    super(workspace, grammar, SOURCE_FILES.cpp);
  }

  /** The file's text without comments and the insides of literals. */
  readonly code = memoize((file: string): string => codeOf(this.workspace.read(file) ?? ""));

  readonly macros = once(
    () => new Macros(this.filesMentioning("define").flatMap((file) => macrosIn(file, this.workspace.read(file) ?? ""))),
  );

  /** The `#define` that holds the place. */
  macroAt(at: Span): Macro | undefined {
    return this.macros().all.find((macro) => contains(macro.at, at));
  }

  /**
   * Every place where the word stands in code, with the name that the parser made of it. There is none in a `#define`,
   * in a macro call among declarations, or in a branch that could not be read.
   */
  readonly occurrences = memoize((word: string): Occurrence[] =>
    this.filesMentioning(word).flatMap((file) => this.occurrencesIn(file, word)),
  );

  occurrencesIn(file: string, word: string): Occurrence[] {
    const offsets = offsetsOfWord(this.code(file), word);
    return (offsets.length > 0 && this.tree(file) ? offsets : []).flatMap((start) => {
      const at = { file, start, end: start + word.length };
      const node = this.nodeOf(at);
      if (node.is("preproc_include") || node.parent?.is("preproc_include")) return [];
      return [{ at, token: node.start === start && node.end === at.end ? node : undefined }];
    });
  }

  /** The macro calls that paste this name together, so that no search for it finds them. */
  pastedMentions(name: string): Span[] {
    const macros = this.macros();
    const callers = reachable(macros.pasting(name), (macro) => this.macrosMentioning(macro.name));
    return [...new Set([...callers].map((macro) => macro.name))].flatMap((macro) =>
      this.filesMentioning(macro).flatMap((file) => {
        const code = this.code(file);
        return offsetsOfWord(code, macro).flatMap((start) => {
          const open = code.indexOf("(", start);
          const end = code.slice(start + macro.length, open).trim() ? start + macro.length : closeOf(code, open);
          const call = code.slice(start, end);
          const isPasted = offsetsOfWord(macros.expand(call) ?? "", name).length > offsetsOfWord(call, name).length;
          return isPasted ? [{ file, start, end }] : [];
        });
      }),
    );
  }

  /** The arms of `#if` around a place, include guards apart. */
  branchesAround(at: Span): Branch[] {
    return this.branches(at.file).filter(({ start, end }) => start <= at.start && at.start < end);
  }

  /** Whether `one` is compiled whenever `other`, in the same file, is. */
  isCompiledWith(one: Span, other: Span): boolean {
    const around = this.branchesAround(other);
    return this.branchesAround(one).every((branch) => around.includes(branch));
  }

  /** The statements of a namespace or the members of a class, with each macro call followed by what it stands for. */
  statementsIn(scope: SyntaxNode): SyntaxNode[] {
    return scope.parts.flatMap((part) => (isMacroCall(part) ? [part, ...this.expansionOf(part)] : [part]));
  }

  /** Whether it is worth parsing the file in search of a declaration of this name. */
  mayDeclare(file: string, name: string): boolean {
    const words = this.words(file);
    return words.has(name) || this.macrosMentioning(name).some((macro) => words.has(macro.name));
  }

  readonly macrosMentioning = memoize((word: string): Macro[] =>
    this.macros().all.filter(({ body, parameters }) => hasWord(body, word) && !parameters?.includes(word)),
  );

  override filesMentioning(text: string): string[] {
    return this.searched(text);
  }

  protected override readable(text: string): string {
    return readable(text, this.macros());
  }

  private readonly searched = memoize((text: string): string[] => this.workspace.search(text, SOURCE_FILES.cpp));

  private readonly words = memoize((file: string): ReadonlySet<string> => new Set(this.code(file).match(/\w+/g)));

  private readonly branches = memoize((file: string): Branch[] => branchesOf(this.code(file)));

  private readonly expansionOf = memoize((call: SyntaxNode): SyntaxNode[] => {
    const expanded = this.macros().expand(call.text);
    if (!expanded || expanded.split("{").length !== expanded.split("}").length) return [];
    const owner = call.parent?.is("field_declaration_list") ? call.parent.parent?.field("name")?.text : undefined;
    const text = owner ? `struct ${owner} { ${expanded}; };` : `${expanded};`;
    const tree = this.grammar.parseDraft(call.file, text, this.readable(text));
    const scope = owner ? tree.descendants("field_declaration_list")[0] : tree;
    return (scope?.parts ?? []).filter((part) => !isMacroCall(part)).map((part) => graft(part, call));
  });
}
