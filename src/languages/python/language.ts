import type { Converter } from "../../model/conversion";
import type { Extractor } from "../../model/extraction";
import type { Injector } from "../../model/injection";
import type { InjectOptions } from "../../model/request";
import type { Resetter } from "../../model/reset";
import type { Reason, TextEdit } from "../../model/text";
import { type Declared, TreeLanguage } from "../tree/language";
import type { SyntaxNode } from "../tree/node";
import type { TreeType, TreeUse } from "../tree/singleton";
import { importHolding } from "./code/imports";
import { isValidName } from "./code/naming";
import { bindingsIn } from "./code/scopes";
import { bodyOf, CLASS, nameOf, reason, undecorated } from "./code/syntax";
import { PyConversion } from "./convert/conversion";
import { PyExtractor } from "./extractor";
import { PyInjector } from "./inject/injector";
import { PyInspector } from "./inspect/inspector";
import type { PyProject } from "./project";
import { type PySingleton, pyType } from "./recognition/singleton";
import { PyResetter } from "./resetter";

export class PyLanguage extends TreeLanguage<PySingleton, TreeType> {
  readonly converter: Converter<PySingleton, TreeType> = {
    conversionOf: (type, singleton) => new PyConversion(this.project, type, singleton),
  };

  readonly inspector: PyInspector;

  constructor(readonly project: PyProject) {
    super(project);
    this.inspector = new PyInspector(project);
  }

  usesOf(singleton: PySingleton): readonly TreeUse[] {
    return this.project.usesOf(singleton);
  }

  isValidName(name: string): boolean {
    return isValidName(name);
  }

  injector(singleton: PySingleton, options: InjectOptions): Injector {
    return new PyInjector(this.project, singleton, options);
  }

  resetter(singleton: PySingleton): Resetter {
    return new PyResetter(this.project, singleton);
  }

  extractor(singleton: PySingleton): Extractor {
    return new PyExtractor(this.project, singleton);
  }

  override verify(edits: readonly TextEdit[]): readonly Reason[] {
    const errors = [...super.verify(edits), ...edits.flatMap((edit) => this.foreignCharacters(edit))];
    return errors.length > 0 ? errors : this.project.loading.newFailures(edits);
  }

  /** A coding line decides what new bytes mean, so text from another file could turn into something else. */
  private foreignCharacters(edit: TextEdit): Reason[] {
    const text = this.project.workspace.read(edit.file) ?? "";
    const coding = /^(?:#.*\r?\n)?[ \t]*#.*coding[:=][ \t]*([-\w.]+)/.exec(text)?.[1];
    const foreign = edit.text.match(/\P{ASCII}/gu)?.find((character) => !text.includes(character));
    if (!foreign || !coding || /^utf-?8/i.test(coding)) return [];
    return [
      reason(
        "would-not-compile",
        edit,
        `This file is in ${coding}, and would have to hold "${foreign}". Save it as UTF-8 first.`,
      ),
    ];
  }

  protected allSingletons(): readonly PySingleton[] {
    return this.project.singletons();
  }

  protected typeHeadedBy(token: SyntaxNode): TreeType | undefined {
    const around = token.enclosing(CLASS, "decorated_definition");
    const type = around && undecorated(around);
    return type?.is(CLASS) && token.start < (type.child(":")?.end ?? bodyOf(type).start) ? pyType(type) : undefined;
  }

  protected declaredIn(tree: SyntaxNode): readonly Declared[] {
    return [tree, ...tree.descendants(CLASS)].flatMap((scope) =>
      [...bindingsIn(scope).values()].flatMap(([name]) =>
        name && !importHolding(name) ? [{ name, owner: scope.parent && nameOf(scope).text }] : [],
      ),
    );
  }

  protected typeAround(node: SyntaxNode): SyntaxNode | undefined {
    return node.enclosing(CLASS);
  }
}
