import * as ts from "typescript/ast";
import { freeName, lowerCamel } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import { loads } from "../analysis/names";
import { type CodeEdits, isDirective } from "../edit/code-edits";
import type { TsSingleton } from "../singletons/singleton";
import { unitOf } from "../syntax/execution";
import { ancestry, enclosing, isConst, isFreeName, isFunction, isWithin, nameOf, spanOf } from "../syntax/nodes";
import { declarationOf, isReserved, lookup, tokensNamed } from "../syntax/scopes";
import { entityName } from "../syntax/values";

export interface Ownership {
  /** The uses and calls that will read it. */
  readonly roots: readonly ts.Node[];
  /** Where the module creates the singleton already, by its `init` or its constructor. */
  readonly creations: readonly ts.Node[];
  readonly name: string | undefined;
  /** The expression that builds an instance at a place; from `creation`'s arguments, if there is one. */
  build(site: ts.Node, creation?: ts.Node): string;
}

/** The one instance that an entry module builds. */
export class OwnedInstance {
  readonly name: string;
  /** The statement before which it is declared, or which declares it. */
  private readonly anchor: ts.Node;
  /** The module's own `const log = Logger.getInstance()`, or its creation, which becomes the construction. */
  private readonly existing: ts.Node | undefined;

  constructor(
    private readonly edits: CodeEdits,
    private readonly singleton: TsSingleton,
    private readonly ownership: Ownership,
  ) {
    const { roots, creations } = ownership;
    const [first = singleton.accessors[0].entity] = [...creations, ...roots.toSorted((a, b) => a.pos - b.pos)];
    const scope = scopeFor([...creations, ...roots], first);
    const own = statementIn(scope, first);
    const isCreated = !singleton.lazy && singleton.style === "explicit";
    if (isCreated) checkCreation(singleton, ownership, own, first);
    this.anchor = isCreated ? own : this.earliestNeed(scope, own);
    const variable =
      ts.isVariableDeclaration(first.parent) && first.parent.parent.parent === this.anchor && isConst(first.parent)
        ? first.parent
        : undefined;
    const held = variable && nameOf(variable);
    const isUse = isCreated || edits.project.singletons.useAt(first)?.singleton === singleton;
    const canAdopt = isUse && held !== undefined && roots.every((root) => lookup(held, root) === variable);
    this.existing = canAdopt || isCreated ? first : undefined;
    this.name = canAdopt ? held : this.freeNameIn(scope);
  }

  /** Whether this use is not replaced by the name, since it is where the instance gets built. */
  takesOver(use: ts.Node): boolean {
    return use === this.existing;
  }

  declare(): void {
    const { edits, anchor, existing, name } = this;
    const { build, creations } = this.ownership;
    if (!existing) {
      edits.insertBefore(anchor, `const ${name} = ${build(anchor)}${edits.styleAt(anchor).semicolon}`);
      return;
    }
    const code = build(existing, creations.includes(existing) ? existing : undefined);
    edits.take(spanOf(existing));
    edits.replaceNode(existing, ts.isExpressionStatement(existing.parent) ? `const ${name} = ${code}` : code);
  }

  /** A root inside a function may run as soon as any code does, and the class must exist by then. */
  private earliestNeed(scope: Scope, own: ts.Node): ts.Node {
    const runsInOrder = this.ownership.roots.every((root) => unitOf(root) === unitOf(own));
    const { type } = this.singleton;
    const isReady = (statement: ts.Node): boolean =>
      !type || type.getSourceFile() !== scope.getSourceFile() || type.end <= statement.pos || !ts.isSourceFile(scope);
    const isPreamble = (statement: ts.Node): boolean =>
      ts.isImportDeclaration(statement) ||
      isDirective(statement) ||
      (ts.isVariableStatement(statement) &&
        statement.declarationList.declarations.every(({ initializer }) => initializer && loads(initializer)));
    return (
      scope.statements.find((each) => isReady(each) && !isPreamble(each) && (!runsInOrder || each.pos >= own.pos)) ??
      own
    );
  }

  private freeNameIn(scope: Scope): string {
    const { singleton, edits } = this;
    const base = `${lowerCamel(singleton.name)}${singleton.accessors[0].isAsync ? "Promise" : ""}`;
    const isAccessor = (declaration: ts.Node | undefined): boolean =>
      declaration !== undefined &&
      singleton.accessors.some(({ entity }) => entity === edits.project.names.follow(declaration));
    const isTaken = (name: string): boolean =>
      isReserved(name) ||
      this.ownership.roots.some((root) => lookup(name, root) !== undefined && !isAccessor(lookup(name, root))) ||
      (lookup(name, scope) !== undefined && !isAccessor(lookup(name, scope))) ||
      tokensNamed(scope, name).some((token) => isFreeName(token) && !declarationOf(token));
    return freeName(this.ownership.name ?? base, isTaken);
  }
}

type Scope = ts.SourceFile | ts.Block;

/** `main`'s body if everything is in there, and otherwise the module. */
function scopeFor(nodes: readonly ts.Node[], first: ts.Node): Scope {
  const main = [...ancestry(first)].filter(isFunction).findLast((fn) => entityName(fn) === "main");
  return main?.body && ts.isBlock(main.body) && nodes.every((node) => isWithin(node, main))
    ? main.body
    : first.getSourceFile();
}

function statementIn(scope: Scope, node: ts.Node): ts.Node {
  return [...ancestry(node)].find((each) => each.parent === scope) ?? node;
}

function checkCreation(
  { name }: TsSingleton,
  { creations, roots }: Ownership,
  statement: ts.Node,
  first: ts.Node,
): void {
  const [creation, another] = creations;
  const isOwnStatement =
    creation &&
    enclosing(creation, ts.isStatement) === statement &&
    (creation.parent === statement || ts.isVariableDeclaration(creation.parent));
  const tooEarly = roots.find((root) => root.end <= statement.pos && unitOf(root) === unitOf(statement));
  if (isOwnStatement && !another && !tooEarly) return;
  const message = `To own ${name}, this module must create it exactly once, in a statement of its own at the top level or in main, before it is used.`;
  throw new Unspellable("no-single-creation", spanOf(another ?? tooEarly ?? first), message);
}
