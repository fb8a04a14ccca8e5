import * as ts from "typescript/ast";
import { freeName } from "../../../../model/naming";
import type { InjectOptions } from "../../../../model/request";
import type { Reason } from "../../../../model/text";
import type { CodeEdits } from "../../edit/code-edits";
import type { TsProject } from "../../project";
import type { TsUse } from "../../singletons/singleton";
import { isFreeName, isWithin, nameOf, withWrappers } from "../../syntax/nodes";
import { isReassigned, lookup, mentionsOf, tokensNamed } from "../../syntax/scopes";
import type { Spelling } from "./spelling";

/** A place inside a receiver that takes the instance from it. */
export interface Need {
  /** The use that is replaced, or the call that passes it on. */
  readonly node: ts.Node;
  readonly isUse: boolean;
  /** The variable of `const log = Logger.getInstance()`, which disappears. */
  readonly local: ts.VariableDeclaration | undefined;
}

export interface RenderContext {
  readonly project: TsProject;
  readonly edits: CodeEdits;
  readonly spelling: Spelling;
  readonly options: InjectOptions;
  readonly cautions: Reason[];
  /** The fields that this plan adds. Related classes cannot both have a private one of a name. */
  readonly newFields: Map<ts.Node, string>;
}

/** One receiver as it is being spelled. */
export interface Received {
  /** Its name for the instance; for a component, the prop's. */
  readonly name: string;
  /** How code at this place inside it reads the instance. */
  read(node: ts.Node): string;
  /** Changes the declaration. Called once the edits inside it are made, since it may move code. */
  declare(): void;
}

export interface ReceiverPlan {
  readonly needs: readonly Need[];
  readonly like: TsUse;
}

/** The variable that does nothing but hold this use, and so can give way to the parameter. */
export function localHolding(use: ts.Node, typeName: string): ts.VariableDeclaration | undefined {
  const { parent } = use;
  const variable = ts.isNonNullExpression(parent) ? undefined : withWrappers(use) === use ? parent : undefined;
  if (!variable || !ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return undefined;
  const statement = variable.parent.parent;
  const isPlain =
    ts.isVariableStatement(statement) && (ts.isBlock(statement.parent) || ts.isCaseClause(statement.parent));
  const keepsType = !variable.type || variable.type.getText() === typeName;
  const disposes = (variable.parent.flags & ts.NodeFlags.Using) !== 0;
  return isPlain && keepsType && !disposes && !isReassigned(variable) ? variable : undefined;
}

/** Every place that will read the instance: a disappearing local's mentions stand in for its use. */
export function readersOf({ node, local }: Need): readonly ts.Node[] {
  return local ? mentionsOf(local) : [node];
}

/** The user's name, a disappearing local's or the class's, made free of every other name in the scopes. */
export function chooseName(
  context: RenderContext,
  scopes: readonly ts.Node[],
  needs: readonly Need[],
  isTakenToo: (name: string) => boolean = () => false,
): string {
  const going = needs.flatMap((need) =>
    need.local ? [need.local, ...mentionsOf(need.local)] : need.isUse ? [need.node] : [],
  );
  const isTaken = (name: string): boolean =>
    isTakenToo(name) ||
    scopes.some((scope) =>
      tokensNamed(scope, name).some((token) => {
        const binds =
          isFreeName(token) ||
          (ts.isIdentifier(token) &&
            lookup(name, token) === token.parent &&
            isWithin(token.parent, scope) &&
            token.parent !== scope);
        return binds && !going.some((each) => isWithin(token, each));
      }),
    );
  const [local] = needs.flatMap((need) => (need.local ? (nameOf(need.local) ?? []) : []));
  const preferred = context.options.name ?? (local !== undefined && !isTaken(local) ? local : context.spelling.name);
  return freeName(preferred, isTaken);
}

/** Whether the text of a default value uses the name, which the parameter would then hide. */
export function mentionsName(text: string, name: string): boolean {
  return text.split(/[^\p{ID_Continue}$.]+/u).some((word) => word.split(".")[0] === name);
}
