import type { Converter } from "../../model/conversion";
import type { Extractor } from "../../model/extraction";
import type { Injector } from "../../model/injection";
import type { InjectOptions } from "../../model/request";
import type { Resetter } from "../../model/reset";
import { type Declared, TreeLanguage } from "../tree/language";
import type { SyntaxNode } from "../tree/node";
import type { ClassType } from "./code/declarations";
import { ClassConversion } from "./convert/conversion";
import type { ConvertSpelling } from "./convert/spelling";
import { ClassInjector } from "./inject/injector";
import type { Spelling } from "./inject/spelling";
import type { Repairs } from "./inspect/inspection";
import { ClassInspector } from "./inspect/inspector";
import type { ClassProject } from "./project";
import type { ClassSingleton, ClassUse } from "./recognition/singleton";

/** What Java and C# each bring beside their project. */
export interface LanguageParts {
  readonly spelling: Spelling;
  readonly conversion: ConvertSpelling;
  readonly repairs: Repairs;
  resetter(singleton: ClassSingleton): Resetter;
  extractor(singleton: ClassSingleton): Extractor;
}

export class ClassLanguage extends TreeLanguage<ClassSingleton, ClassType> {
  readonly converter: Converter<ClassSingleton, ClassType>;
  readonly inspector: ClassInspector;

  constructor(
    readonly project: ClassProject,
    private readonly parts: LanguageParts,
  ) {
    super(project);
    this.converter = {
      conversionOf: (type, singleton) => new ClassConversion(project, parts.conversion, type, singleton),
    };
    this.inspector = new ClassInspector(project, parts.conversion, parts.repairs);
  }

  usesOf(singleton: ClassSingleton): readonly ClassUse[] {
    return this.project.usesOf(singleton);
  }

  isValidName(name: string): boolean {
    return this.project.isValidName(name);
  }

  injector(singleton: ClassSingleton, options: InjectOptions): Injector {
    return new ClassInjector(this.project, this.parts.spelling, singleton, options);
  }

  resetter(singleton: ClassSingleton): Resetter {
    return this.parts.resetter(singleton);
  }

  extractor(singleton: ClassSingleton): Extractor {
    return this.parts.extractor(singleton);
  }

  protected allSingletons(): readonly ClassSingleton[] {
    return this.project.singletons();
  }

  protected typeHeadedBy(token: SyntaxNode): ClassType | undefined {
    const type = this.project.types.around(token);
    const declaration = type?.declarations.find((each) => each.holds(token));
    const isHeader = declaration && !declaration.field("body")?.holds(token) && !token.enclosing("argument_list");
    if (!type || !isHeader || type.kind === "anonymous") return undefined;
    return type.kind === "class" || this.singletonOfType(type) ? type : undefined;
  }

  /** Constructors are left out, so that a class's name means the class. */
  protected declaredIn(tree: SyntaxNode): readonly Declared[] {
    const types = this.project.types.inFile(tree.file).filter(({ kind }) => kind !== "anonymous");
    return types.flatMap((type) => [
      {
        name: type.declarations.find((each) => each.root === tree)?.field("name") ?? type.nameNode,
        owner: type.outer?.name,
      },
      ...type.members
        .filter(({ kind, node }) => node.root === tree && kind !== "constructor" && kind !== "initialiser")
        .map(({ nameNode }) => ({ name: nameNode, owner: type.name })),
    ]);
  }

  protected typeAround(node: SyntaxNode): SyntaxNode | undefined {
    return this.project.types.around(node)?.node;
  }
}
