import { memoize, once } from "../../model/memo";
import { hasWord } from "../../model/naming";
import type { Workspace } from "../../model/workspace";
import { type ClassType, constructorsOf } from "../classes/code/declarations";
import type { OutsideConstruction } from "../classes/code/frameworks";
import { bind } from "../classes/code/overloads";
import { argumentsIn, statementAround } from "../classes/code/syntax";
import type { ValueType } from "../classes/code/values";
import { ClassProject, type ImpliedConstructions } from "../classes/project";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { csharpDialect } from "./dialect";
import { CSHARP_FRAMEWORKS, genericConstructions } from "./frameworks";
import { targetTypeOf } from "./target-types";

export class CSharpProject extends ClassProject {
  readonly frameworks = CSHARP_FRAMEWORKS;

  constructor(workspace: Workspace, parser: TreeParser) {
    super(workspace, parser, csharpDialect());
  }

  /** Target-typed `new()`. One whose target is unknown counts as unclear where the type is in sight and would fit. */
  impliedConstructionsOf(type: ClassType): ImpliedConstructions {
    const signatures = constructorsOf(type).map(({ parameters }) => parameters);
    const mayBuild = (node: SyntaxNode): boolean =>
      this.typeCreatedBy(node) === undefined &&
      (signatures.length > 0 ? signatures : [[]]).some((each) =>
        bind(each, argumentsIn(node.child("argument_list"))),
      ) &&
      this.isInSight(type, node);
    const message = `This new() may build ${type.name}, but its type cannot be told from the code around it. Write the type after new first.`;
    return {
      nodes: this.targetTyped().filter((node) => this.typeCreatedBy(node)?.declared === type),
      unclear: this.targetTyped()
        .filter(mayBuild)
        .map(({ span }) => ({ code: "indirect-construction", message, at: span })),
    };
  }

  override genericConstructionsOf(type: ClassType): OutsideConstruction[] {
    return genericConstructions(this, type);
  }

  override typeCreatedBy(creation: SyntaxNode): ValueType | undefined {
    return creation.field("type") ? super.typeCreatedBy(creation) : targetTypeOf(this, creation);
  }

  override sharedImportsFor(file: string): readonly SyntaxNode[] {
    return this.globalUsingsOf(this.moduleOf(file));
  }

  /** Whether the file names the type, or the statement uses something whose declared type does. */
  private isInSight({ name }: ClassType, node: SyntaxNode): boolean {
    const names = (statementAround(node) ?? node.parent ?? node).descendants("identifier");
    const declarations = names.flatMap((each) => this.values.meaningOf(each).members);
    const written = declarations.flatMap(({ type, parameterList }) => [type?.text ?? "", parameterList?.text ?? ""]);
    return [node.source.text, ...written].some((text) => hasWord(text, name));
  }

  private readonly targetTyped = once((): SyntaxNode[] =>
    this.files()
      .filter((file) => /\bnew\s*\(/.test(this.workspace.read(file) ?? ""))
      .flatMap((file) => this.tree(file)?.descendants("implicit_object_creation_expression") ?? []),
  );

  private readonly globalUsingsOf = memoize((module: string): SyntaxNode[] =>
    this.filesMentioning("global using").flatMap((file) =>
      this.moduleOf(file) === module ? (this.tree(file) ?? []) : [],
    ),
  );
}
