import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import { hasWord } from "../../../model/naming";
import type { Reason } from "../../../model/text";
import type { TsProject } from "../project";
import { type ClassNode, fileOf, isAssignment, isFreeName, isStringLiteral } from "../syntax/nodes";
import { tokensNamed } from "../syntax/scopes";
import { namedDeclarationOf } from "../syntax/values";
import { SOURCE_FILE } from "./modules";
import type { Entity } from "./names";
import { mayBuildOrRename } from "./outline";
import { ReferenceSearch } from "./reference-search";

export interface Found {
  /** Where it is read, called or assigned: names, accesses, `require` calls, and destructurings that take its value. */
  readonly values: readonly ts.Node[];
  /** Where a type names it. */
  readonly types: readonly ts.Node[];
  /** The imports, exports and variables through which it gets its other names. */
  readonly aliases: readonly ts.Node[];
  /** `x.name` where `x` is not known, and the name as a string. Either may or may not mean it. Costly for a member. */
  readonly loose: readonly ts.Node[];
  /** The strings among those, in the files that can reach it. */
  readonly strings: readonly ts.Node[];
  /** Mentions that cannot be read or followed. */
  readonly unclear: readonly Reason[];
  readonly exported: boolean;
}

/** Finds by text, confirms by meaning. */
export class References {
  constructor(private readonly project: TsProject) {}

  readonly to = memoize((entity: Entity): Found => new ReferenceSearch(this.project, this, entity).run());

  /** Of a class's `values`, every `new` and `extends` at least. Files that only use it otherwise are not parsed. */
  readonly building = memoize((type: ClassNode) => {
    const search = new ReferenceSearch(this.project, this, type, mayBuildOrRename);
    const { values, aliases } = search.run();
    return { values, aliases, files: search.files };
  });

  /** A name's occurrences in one file, by what they stand for. */
  readonly inFile = memoize((file: string) =>
    memoize((name: string): ReadonlyMap<Entity | undefined, ts.Node[]> => {
      const source = this.project.source(file);
      const nodes = source ? tokensNamed(source, name).flatMap(occurrenceAt) : [];
      return groupBy(new Set(nodes), (node) => this.meaningOf(node));
    }),
  );

  readonly everywhere = memoize((name: string) => this.inFiles(name, this.project.workspace.search(name, SOURCE_FILE)));

  /** The files in which a static member of the class can be named: few, however common its name is. */
  readonly filesReaching = memoize((type: ClassNode): string[] => {
    const { hierarchy, modules } = this.project;
    const files = hierarchy.withDescendants(type).flatMap((each) => {
      const { files: naming, aliases } = this.building(each);
      // Where the class is a module's whole export, its members can be imported by name.
      const wholes = [namedDeclarationOf(each), ...aliases].filter(
        (alias) => isAssignment(alias) || (ts.isExportAssignment(alias) && alias.isExportEquals),
      );
      return [...naming, ...wholes.flatMap((whole) => modules.importersOf(fileOf(whole)))];
    });
    return [...new Set(files)].sort();
  });

  inFiles(name: string, files: readonly string[]): ReadonlyMap<Entity | undefined, ts.Node[]> {
    const merged = new Map<Entity | undefined, ts.Node[]>();
    for (const file of files) {
      if (!hasWord(this.project.workspace.read(file) ?? "", name)) continue;
      for (const [entity, nodes] of this.inFile(file)(name)) {
        const known = merged.get(entity);
        if (known) known.push(...nodes);
        else merged.set(entity, [...nodes]);
      }
    }
    return merged;
  }

  private meaningOf(node: ts.Node): Entity | undefined {
    const { names } = this.project;
    if (ts.isImportSpecifier(node)) return names.follow(node);
    if (ts.isBindingElement(node)) return names.destructured(node);
    if (ts.isExportSpecifier(node)) return names.member(node.getSourceFile(), node.name.text);
    return names.resolve(node);
  }
}

/** The expression, specifier or destructuring that a token belongs to; nothing where it only declares a name. */
function occurrenceAt(token: ts.Node): ts.Node[] {
  const { parent } = token;
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return [parent];
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    if ((parent.propertyName ?? parent.name) === token) return [parent];
  }
  if (ts.isPropertyAccessExpression(parent) && parent.name === token) return [parent];
  if (ts.isQualifiedName(parent) && parent.right === token) return [parent];
  if (isStringLiteral(token))
    return [ts.isElementAccessExpression(parent) && parent.argumentExpression === token ? parent : token];
  return isFreeName(token) ? [token] : [];
}
