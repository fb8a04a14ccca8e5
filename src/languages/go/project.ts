import { memoize, memoizeRecursive, once } from "../../model/memo";
import { SOURCE_FILES } from "../../model/source-files";
import type { Reason, Span } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { Execution } from "../tree/execution";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { TreeProject } from "../tree/project";
import { type Creations, findCreations } from "./code/creations";
import { goFlow } from "./code/flow";
import { Names } from "./code/names";
import { type GoPackage, Packages } from "./code/packages";
import { isExported, nameOf } from "./code/syntax";
import { Types } from "./code/types";
import { findSingletons } from "./recognition/recognise";
import type { GoSingleton, GoUse } from "./recognition/singleton";
import { findUses } from "./recognition/uses";

const NO_CREATIONS: Creations = { sites: [], unreachable: [], possibleZeros: [] };

/** The workspace's Go code at one revision. */
export class GoProject extends TreeProject {
  readonly ownFiles = once(() => this.files().filter((file) => !this.isVendored(file)));
  readonly packages = new Packages(this.workspace, this.ownFiles);
  readonly names: Names = new Names(this);
  readonly types: Types = new Types(this);
  readonly execution: Execution = new Execution(goFlow(this));
  readonly singletons = once((): GoSingleton[] => findSingletons(this));
  readonly usesOf = memoize((singleton: GoSingleton): GoUse[] => findUses(this, singleton));
  readonly creationsOf = memoizeRecursive(NO_CREATIONS, (name: SyntaxNode): Creations => findCreations(this, name));

  constructor(
    workspace: Workspace,
    readonly goParser: TreeParser,
  ) {
    super(workspace, goParser, SOURCE_FILES.go);
  }

  override filesMentioning(text: string): string[] {
    return super.filesMentioning(text).filter((file) => !this.isVendored(file));
  }

  packageOf({ file }: Span): GoPackage {
    return this.packages.of(file);
  }

  /** The package's files that hold the text. */
  treesOf({ files }: GoPackage, text: string): SyntaxNode[] {
    return files.flatMap((file) => (this.workspace.read(file)?.includes(text) ? (this.tree(file) ?? []) : []));
  }

  /** The files where values of a type are likely: those that name it, or a function whose signature does. */
  readonly treesHandling = memoize((typeName: SyntaxNode): SyntaxNode[] => {
    const references = this.names.referencesTo(typeName);
    const functions = references.flatMap((reference) => {
      const callable = reference.enclosing("function_declaration");
      return callable?.field("result")?.holds(reference) ? [nameOf(callable)] : [];
    });
    return [...new Set([...references, ...functions.flatMap(this.names.referencesTo)].map(({ root }) => root))];
  });

  /** Mentions of a package-level name that cannot be classified, as their code cannot be read or does not parse. */
  unclearMentions(declaration: SyntaxNode): Reason[] {
    const { text } = declaration;
    const owner = this.packageOf(declaration);
    const canSee = (at: Span): boolean =>
      this.packageOf(at).folder === owner.folder ||
      (isExported(text) && (this.workspace.read(at.file)?.includes(this.packages.pathOf(owner) ?? "") ?? true));
    const message = `${text} is mentioned in code that does not parse. Fix the syntax error first.`;
    const broken = this.tokensNamed(text)
      .filter((token) => token.ancestry().some((each) => each.isFaulty || (each.parent && hasFaultyChild(each))))
      .map(({ span }) => ({ code: "unreadable-reference", message, at: span }));
    return [...this.unreadableMentions(text), ...broken].filter(({ at }) => canSee(at));
  }

  private isVendored(file: string): boolean {
    return file.slice(this.workspace.root.length).includes("/vendor/");
  }
}

function hasFaultyChild(node: SyntaxNode): boolean {
  return !node.is("statement_list", "block") && node.children.some(({ isFaulty }) => isFaulty);
}
