import { dirname } from "node:path/posix";
import { memoize, once } from "../../model/memo";
import type { Reason } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { isInside } from "../../workspace/paths";
import { Execution } from "../tree/execution";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { TreeProject } from "../tree/project";
import { type Constructions, findConstructions } from "./code/constructions";
import type { ClassType } from "./code/declarations";
import { classFlow } from "./code/flow";
import { type Frameworks, type OutsideConstruction, outsideConstructionsOf } from "./code/frameworks";
import { Names } from "./code/names";
import { isInBrokenCode } from "./code/syntax";
import { Types } from "./code/types";
import { Values, type ValueType } from "./code/values";
import type { Dialect } from "./dialect";
import { findSingletons } from "./recognition/recognise";
import type { ClassSingleton, ClassUse } from "./recognition/singleton";
import { findUses } from "./recognition/uses";

/** Constructions whose type cannot be looked up where they stand. */
export interface ImpliedConstructions {
  readonly nodes: readonly SyntaxNode[];
  readonly unclear: readonly Reason[];
}

/** The workspace's Java or C# code at one revision. */
export abstract class ClassProject extends TreeProject {
  readonly types: Types = new Types(this);
  readonly names: Names = new Names(this);
  readonly values: Values = new Values(this);
  readonly execution: Execution = new Execution(classFlow(this));
  readonly singletons = once((): ClassSingleton[] => findSingletons(this));
  readonly usesOf = memoize((singleton: ClassSingleton): ClassUse[] => findUses(this, singleton));
  readonly constructionsOf = memoize((type: ClassType): Constructions => findConstructions(this, type));
  readonly outsideConstructionsOf = memoize((type: ClassType): OutsideConstruction[] =>
    outsideConstructionsOf(this, type),
  );

  constructor(
    workspace: Workspace,
    parser: TreeParser,
    readonly dialect: Dialect,
  ) {
    super(workspace, parser, dialect.files);
  }

  abstract readonly frameworks: Frameworks;
  abstract impliedConstructionsOf(type: ClassType): ImpliedConstructions;

  /** Generic code that builds the type that it is given. */
  genericConstructionsOf(_type: ClassType): OutsideConstruction[] {
    return [];
  }

  /** The type of a `new`. */
  typeCreatedBy(creation: SyntaxNode): ValueType | undefined {
    return this.values.typeWritten(creation.field("type"));
  }

  /** The files whose imports may hold in this one too. */
  sharedImportsFor(_file: string): readonly SyntaxNode[] {
    return [];
  }

  /** The folder of the nearest build file. */
  readonly moduleOf = memoize(
    (file: string): string => this.moduleFolders().find((folder) => isInside(folder, file)) ?? this.workspace.root,
  );

  seesInternalsOf(file: string, other: string): boolean {
    return this.moduleOf(file) === this.moduleOf(other) || this.openModules().has(this.moduleOf(other));
  }

  isValidName(name: string): boolean {
    return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) && !this.dialect.keywords.has(name);
  }

  /** Mentions of a name that cannot be classified, as their code cannot be read or does not parse. */
  unclearMentions(name: string): Reason[] {
    const message = `${name} is mentioned in code that does not parse. Fix the syntax error first.`;
    const broken = this.tokensNamed(name).filter(isInBrokenCode);
    return [
      ...this.unreadableMentions(name),
      ...broken.map(({ span }) => ({ code: "unreadable-reference", message, at: span })),
    ];
  }

  private readonly moduleFolders = once((): string[] =>
    this.workspace
      .files()
      .filter((file) => this.dialect.buildFiles.test(file))
      .map(dirname)
      .sort((a, b) => b.length - a.length),
  );

  private readonly openModules = once(
    () => new Set(this.workspace.search("InternalsVisibleTo", /\.(cs|csproj|props)$/).map(this.moduleOf)),
  );
}
