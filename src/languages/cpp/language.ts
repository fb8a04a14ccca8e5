import type { Converter } from "../../model/conversion";
import type { Extractor } from "../../model/extraction";
import type { Injector } from "../../model/injection";
import type { Subject } from "../../model/language";
import type { InjectOptions } from "../../model/request";
import type { Resetter } from "../../model/reset";
import { contains } from "../../model/text";
import { type Declared, TreeLanguage } from "../tree/language";
import type { SyntaxNode } from "../tree/node";
import type { CppClass } from "./analysis/classes";
import { CppConverter } from "./convert/converter";
import { CppExtractor } from "./extract/extractor";
import { CppInjector } from "./inject/injector";
import { CppInspector } from "./inspect/inspector";
import type { CppProject } from "./project";
import { CppResetter } from "./reset/resetter";
import type { CppSingleton, CppUse } from "./singletons/singleton";
import { CLASSES, type Declaration } from "./syntax/declarations";
import { KEYWORDS } from "./syntax/source-text";

export class CppLanguage extends TreeLanguage<CppSingleton, CppClass, CppUse> {
  readonly converter: Converter<CppSingleton, CppClass>;
  readonly inspector: CppInspector;

  constructor(private readonly project: CppProject) {
    super(project);
    this.inspector = new CppInspector(project);
    this.converter = new CppConverter(project);
  }

  usesOf(singleton: CppSingleton): readonly CppUse[] {
    return this.project.singletons.usesOf(singleton);
  }

  isValidName(name: string): boolean {
    return /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.has(name);
  }

  injector(singleton: CppSingleton, options: InjectOptions): Injector {
    return new CppInjector(this.project, singleton, options);
  }

  resetter(singleton: CppSingleton): Resetter {
    return new CppResetter(this.project, singleton);
  }

  extractor(singleton: CppSingleton): Extractor {
    return new CppExtractor(this.project, singleton);
  }

  /** A use in a macro has no token for the cursor to be on. */
  override subjectAt(file: string, offset: number): Subject<CppSingleton, CppClass> | undefined {
    const at = { file, start: offset, end: offset };
    for (const singleton of this.project.macroAt(at) ? this.allSingletons() : []) {
      const use = this.usesOf(singleton).find((each) => contains(each.at, at));
      if (use) return { kind: "use", singleton, use };
    }
    return super.subjectAt(file, offset);
  }

  protected allSingletons(): readonly CppSingleton[] {
    return this.project.singletons.all();
  }

  protected typeHeadedBy(token: SyntaxNode): CppClass | undefined {
    const node = token.enclosing(...CLASSES);
    const type = node && !token.file.endsWith(".c") ? this.project.classes.of(node) : undefined;
    return type && token.end <= type.body.start ? type : undefined;
  }

  protected declaredIn({ file }: SyntaxNode): readonly Declared[] {
    const { names, functions, classes } = this.project;
    const all = names.everythingIn(file);
    const isDefinedHere = (each: Declaration): boolean =>
      functions.of(each).definitions.some((definition) => definition.file === file);
    const counts = (each: Declaration): boolean => {
      if (each.kind === "class") return classes.of(each.node) !== undefined;
      return each.kind === "function"
        ? each.node.is("function_definition") || !isDefinedHere(each)
        : each.kind === "variable";
    };
    return all.filter(counts).map((each) => {
      const scope = names.scopeOf(each);
      return { name: each.name, owner: typeof scope === "object" ? scope.name : undefined };
    });
  }

  protected typeAround(node: SyntaxNode): SyntaxNode | undefined {
    return this.project.classes.around(node)?.node;
  }
}
