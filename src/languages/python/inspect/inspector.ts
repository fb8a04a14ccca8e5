import type { Flaw } from "../../../model/inspection";
import type { Rendering } from "../../../model/outcome";
import { rendering } from "../../../model/unspellable";
import { type ForgottenStore, forgottenStore, store } from "../../tree/forgotten-store";
import { TreeInspector } from "../../tree/inspector";
import type { SyntaxNode } from "../../tree/node";
import type { TreeUse } from "../../tree/singleton";
import { homeOf } from "../code/scopes";
import { CLASS, calledName, FUNCTION, functionAround, isTarget, nameOf, ownNodes, valueGivenTo } from "../code/syntax";
import { PyEdits } from "../edit/edits";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import { mentionsOfSlot } from "../recognition/slots";
import { PyInspection } from "./inspection";

const EMPTY_SLOT = /^[ \t]*(\w+)\s*(?::[^=\n]+)?=\s*None\b/gm;

export class PyInspector extends TreeInspector<PySingleton> {
  protected override readonly commentSign = "#";

  constructor(private readonly project: PyProject) {
    super(project);
  }

  inspect(singleton: PySingleton): PyInspection {
    return new PyInspection(this.project, singleton);
  }

  forgetfulAccessors(file?: string): (Flaw & { name: string })[] {
    const { project } = this;
    return (file === undefined ? project.ownFiles() : [file])
      .flatMap((each) => this.emptySlotsIn(each))
      .flatMap((variable) => {
        const home = homeOf(variable);
        const isAttribute = home.is(CLASS);
        const slot = { name: variable.text, isAttribute, isKeyed: false, node: variable };
        const mentions = mentionsOfSlot(project, slot, isAttribute ? [home] : []);
        if (mentions.some((each) => each.is("string") || (isTarget(each) && !valueGivenTo(each)?.is("none"))))
          return [];
        const classBuiltBy = (node: SyntaxNode): SyntaxNode | undefined => {
          const built = calledName(node) === "__new__" ? home : project.values.classOf(node);
          return node.is("call") && (!isAttribute || built === home) ? built : undefined;
        };
        const reads = mentions.filter(
          (each) =>
            !isTarget(each) && !each.parent?.is("global_statement") && !project.values.classOf(each.field("object")),
        );
        const found = forgottenStore(reads, functionAround, (node) => classBuiltBy(node) !== undefined);
        const built = found && classBuiltBy(found.creation);
        return found && built
          ? { name: nameOf(built).text, at: found.creation.span, repair: () => this.repair(found) }
          : [];
      });
  }

  protected singletons(): readonly PySingleton[] {
    return this.project.singletons();
  }

  protected usesOf(singleton: PySingleton): readonly TreeUse[] {
    return this.project.usesOf(singleton);
  }

  /** Variables of the module or a class that start as `None`, and that something returns. */
  private emptySlotsIn(file: string): SyntaxNode[] {
    const text = this.project.workspace.read(file) ?? "";
    return [...text.matchAll(EMPTY_SLOT)].flatMap(({ 0: line, 1: name = "", index }) => {
      const isReturned = new RegExp(`\\breturn\\b.*(?<!self\\.)\\b${name}\\b`).test(text);
      const variable = isReturned ? this.project.tree(file)?.covering(index + line.indexOf(name)) : undefined;
      return variable?.is("identifier") && isTarget(variable) && !variable.enclosing(FUNCTION) ? variable : [];
    });
  }

  private repair(found: ForgottenStore): Rendering {
    const { slot, accessor } = found;
    return rendering(() => {
      const edits = new PyEdits(this.project);
      const isDeclared = ownNodes(accessor, "global_statement").some(({ parts }) =>
        parts.some(({ text }) => text === slot.text),
      );
      if (slot.is("identifier") && !isDeclared) edits.prepend(accessor, `global ${slot.text}`, 0, true);
      store(edits, found, "");
      return { edits: edits.finish() };
    });
  }
}
