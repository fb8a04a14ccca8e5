import type { Converter } from "../../model/conversion";
import type { Extractor } from "../../model/extraction";
import type { Injector } from "../../model/injection";
import type { InjectOptions } from "../../model/request";
import type { Resetter } from "../../model/reset";
import { type Declared, TreeLanguage } from "../tree/language";
import type { SyntaxNode } from "../tree/node";
import { isValidName, nameOf, structOf } from "./code/syntax";
import { GoConversion } from "./convert/conversion";
import { GoExtractor } from "./extractor";
import { GoInjector } from "./inject/injector";
import { GoInspector } from "./inspect/inspector";
import type { GoProject } from "./project";
import { goType } from "./recognition/findings";
import type { GoSingleton, GoType, GoUse } from "./recognition/singleton";
import { GoResetter } from "./resetter";

export class GoLanguage extends TreeLanguage<GoSingleton, GoType> {
  readonly converter: Converter<GoSingleton, GoType> = {
    conversionOf: (type, singleton) => new GoConversion(this.project, type, singleton),
  };

  readonly inspector: GoInspector;

  constructor(readonly project: GoProject) {
    super(project);
    this.inspector = new GoInspector(project);
  }

  usesOf(singleton: GoSingleton): readonly GoUse[] {
    return this.project.usesOf(singleton);
  }

  isValidName(name: string): boolean {
    return isValidName(name);
  }

  injector(singleton: GoSingleton, options: InjectOptions): Injector {
    return new GoInjector(this.project, singleton, options);
  }

  resetter(singleton: GoSingleton): Resetter {
    return new GoResetter(this.project, singleton);
  }

  extractor(singleton: GoSingleton): Extractor {
    return new GoExtractor(this.project, singleton);
  }

  protected allSingletons(): readonly GoSingleton[] {
    return this.project.singletons();
  }

  protected typeHeadedBy(token: SyntaxNode): GoType | undefined {
    const spec = token.is("type") ? token.parent?.child("type_spec") : token.enclosing("type_spec");
    const name = spec && nameOf(spec);
    if (!name || !this.project.names.isPackageLevel(name) || token.enclosing("field_declaration_list", "method_elem"))
      return undefined;
    const type = goType(name);
    return structOf(name) || this.singletonOfType(type) ? type : undefined;
  }

  /** An accessor may hand out its struct as an interface, which then stands for the singleton too. */
  protected override singletonOfType({ node, nameNode }: GoType): GoSingleton | undefined {
    const found = this.allSingletons().filter(({ type, at }) => type?.node === node || nameNode.holds(at));
    const own = found.filter(({ accessor }) => !this.project.isTest(accessor.file) || this.project.isTest(node.file));
    return own.find(({ isCalled }) => isCalled) ?? own[0];
  }

  protected declaredIn(tree: SyntaxNode): readonly Declared[] {
    const methods = tree.parts.filter((each) => each.is("method_declaration"));
    return [
      ...this.project.names.declaredIn(tree).map((name) => ({ name, owner: undefined })),
      ...methods.map((method) => ({ name: nameOf(method), owner: this.project.types.ownerOfMethod(method)?.text })),
    ];
  }

  protected typeAround(node: SyntaxNode): SyntaxNode | undefined {
    return (
      this.project.types.ownerOfMethod(node.enclosing("method_declaration"))?.parent ?? node.enclosing("type_spec")
    );
  }
}
