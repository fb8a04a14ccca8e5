import { firstOf } from "../../model/collections";
import type { Converter } from "../../model/conversion";
import type { Extractor } from "../../model/extraction";
import type { Injector } from "../../model/injection";
import type { Inspector } from "../../model/inspection";
import type { Language, Subject } from "../../model/language";
import type { InjectOptions } from "../../model/request";
import type { Resetter } from "../../model/reset";
import { contains, type Reason, type Span, type TextEdit } from "../../model/text";
import { isVendored } from "../../workspace/paths";
import type { SyntaxNode } from "./node";
import type { TreeProject } from "./project";
import type { TreeSingleton, TreeType, TreeUse } from "./singleton";

/** A function, method, class or variable that `FILE#Name` can point at. */
export interface Declared {
  readonly name: SyntaxNode;
  /** The name of the class that it is a member of. */
  readonly owner: string | undefined;
}

/** What every tree-sitter language does alike in answering where the cursor is and what a name means. */
export abstract class TreeLanguage<S extends TreeSingleton<T>, T extends TreeType, U extends TreeUse = TreeUse>
  implements Language<S, T>
{
  constructor(protected readonly trees: TreeProject) {}

  abstract readonly converter: Converter<S, T>;
  abstract readonly inspector: Inspector<S>;
  abstract usesOf(singleton: S): readonly U[];
  abstract isValidName(name: string): boolean;
  abstract injector(singleton: S, options: InjectOptions): Injector;
  abstract resetter(singleton: S): Resetter;
  abstract extractor(singleton: S): Extractor;

  /** The whole workspace's. Should be remembered, and should parse only files whose text gives cause. */
  protected abstract allSingletons(): readonly S[];
  /** The type in whose header the token is. */
  protected abstract typeHeadedBy(token: SyntaxNode): T | undefined;
  /** The singleton that holds or is this type. */
  protected singletonOfType(type: T): S | undefined {
    return this.allSingletons().find((singleton) => singleton.type?.node === type.node);
  }
  /** Where a function has a declaration and a definition in one file, only the definition. */
  protected abstract declaredIn(tree: SyntaxNode): readonly Declared[];
  /** The type of which the code at this node is a member, even if it stands outside the type's body. */
  protected abstract typeAround(node: SyntaxNode): SyntaxNode | undefined;

  singletons(file?: string): readonly S[] {
    return this.allSingletons().filter(({ at }) =>
      file === undefined
        ? !this.trees.isTest(at.file) && !isVendored(this.trees.workspace.root, at.file)
        : at.file === file,
    );
  }

  canRead(file: string): boolean {
    this.trees.tree(file);
    return this.trees.workspace.read(file) !== undefined;
  }

  singletonAround(at: Span): S | undefined {
    const node = this.trees.nodeOf(at);
    const type = this.typeAround(node);
    return this.allSingletons().find(
      (each) => (type && each.type?.node === type) || each.machinery.some((part) => part.holds(node)),
    );
  }

  subjectAt(file: string, offset: number): Subject<S, T> | undefined {
    const tree = this.trees.tree(file);
    // A cursor stands between characters, so the end of a name still counts as on it.
    const offsets = [offset, offset - 1].filter((each) => /\S/.test(tree?.source.text[each] ?? ""));
    return firstOf(offsets, (each) => tree && this.subjectOn(tree.covering(each)));
  }

  declarationsNamed(file: string, path: string): readonly Span[] {
    const [name, owner] = path.split(/\.|::/).reverse();
    const tree = this.trees.tree(file);
    const named = (tree ? this.declaredIn(tree) : []).filter(
      (each) => each.name.text === name && (!owner || each.owner === owner),
    );
    const topLevel = named.filter((each) => each.owner === undefined);
    return (topLevel.length > 0 ? topLevel : named).map((each) => each.name.span);
  }

  verify(edits: readonly TextEdit[]): readonly Reason[] {
    return this.trees.newErrors(edits);
  }

  private subjectOn(token: SyntaxNode): Subject<S, T> | undefined {
    if (token.type.endsWith("comment")) return undefined;
    const type = this.typeHeadedBy(token);
    if (type) {
      const singleton = this.singletonOfType(type);
      return singleton ? { kind: "singleton", singleton, type } : { kind: "class", type };
    }
    const found = this.allSingletons().flatMap((singleton) => {
      const isNamedHere =
        token.source.text.includes(singleton.accessorName) || token.source.text.includes(singleton.name);
      return (isNamedHere ? this.usesOf(singleton) : [])
        .filter(({ at }) => contains(at, token))
        .map((use) => ({ singleton, use }));
    });
    const [innermost] = found.sort((a, b) => b.use.at.start - a.use.at.start || a.use.at.end - b.use.at.end);
    if (innermost) return { kind: "use", ...innermost };
    const isInHeader = (accessor: SyntaxNode): boolean =>
      accessor.holds(token) && !accessor.field("body")?.holds(token);
    const singleton = this.allSingletons().find(({ accessors }) => accessors.some(isInHeader));
    return singleton && { kind: "singleton", singleton, type: singleton.type };
  }
}
