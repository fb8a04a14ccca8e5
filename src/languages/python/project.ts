import { memoize, once } from "../../model/memo";
import type { Reason } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { Execution } from "../tree/execution";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { TreeProject } from "../tree/project";
import type { TreeUse } from "../tree/singleton";
import { findNamedByString, type NamedByString } from "./code/by-name";
import { type ClassMentions, findClassMentions } from "./code/class-mentions";
import { Classes } from "./code/classes";
import { pythonFlow } from "./code/flow";
import { Loading } from "./code/loading";
import { Modules } from "./code/modules";
import { Names } from "./code/names";
import { reason, statementOf } from "./code/syntax";
import { Values } from "./code/values";
import { findSingletons } from "./recognition/recognise";
import type { PySingleton } from "./recognition/singleton";
import { findUses } from "./recognition/uses";

const INSTALLED = /\/(site-packages|dist-packages|\.?venv|\.tox|\.nox|build\/lib)\//;

/** The workspace's Python code at one revision. */
export class PyProject extends TreeProject {
  readonly ownFiles = once(() => this.files().filter((file) => !this.isInstalled(file)));
  readonly modules: Modules = new Modules(this);
  readonly names: Names = new Names(this);
  readonly classes: Classes = new Classes(this);
  readonly values: Values = new Values(this);
  readonly loading: Loading = new Loading(this);
  readonly execution: Execution = new Execution(pythonFlow(this));
  readonly singletons = once((): PySingleton[] => findSingletons(this));
  readonly usesOf = memoize((singleton: PySingleton): TreeUse[] => findUses(this, singleton));
  readonly mentionsOfClass = memoize((type: SyntaxNode): ClassMentions => findClassMentions(this, type));
  readonly namedByString = memoize((name: SyntaxNode): NamedByString[] => findNamedByString(this, name));

  constructor(workspace: Workspace, parser: TreeParser) {
    super(workspace, parser, /\.py$/);
  }

  override filesMentioning(text: string): string[] {
    return super.filesMentioning(text).filter((file) => !this.isInstalled(file));
  }

  /** Mentions that cannot be classified: their code cannot be read or does not parse, or their import leads nowhere. */
  unclearMentions({ text, file }: SyntaxNode): Reason[] {
    const module = `${this.modules.of(file).path.replace(/.*\//, ".")}.${text}`;
    const unclear = this.tokensNamed(text).flatMap((token) => {
      if (!token.is("identifier")) return [];
      const isBroken = token.ancestry().some(({ isFaulty }) => isFaulty) || hasFault(statementOf(token));
      const broken = `${text} is mentioned in code that does not parse. Fix the syntax error first.`;
      if (isBroken) return [reason("unreadable-reference", token, broken)];
      const outside = this.names.outsideName(token);
      const lost = `This may be the workspace's ${text}, but its import does not lead there. Import it by its path from the source root.`;
      return outside && `.${outside}`.endsWith(module) ? [reason("unresolved-import", token, lost)] : [];
    });
    return [...this.unreadableMentions(text), ...unclear];
  }

  private isInstalled(file: string): boolean {
    return INSTALLED.test(file.slice(this.workspace.root.length));
  }
}

function hasFault(node: SyntaxNode): boolean {
  return node.isFaulty || (!node.is("block") && node.children.some(hasFault));
}
