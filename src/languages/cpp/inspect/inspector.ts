import type { Flaw } from "../../../model/inspection";
import { Unspellable } from "../../../model/unspellable";
import { forgottenStore, store } from "../../tree/forgotten-store";
import { TreeInspector } from "../../tree/inspector";
import type { SyntaxNode } from "../../tree/node";
import { rendered } from "../convert/rendered";
import type { CppProject } from "../project";
import type { CppSingleton, CppUse } from "../singletons/singleton";
import { calleeName } from "../syntax/names";
import { CppInspection } from "./inspection";

export class CppInspector extends TreeInspector<CppSingleton> {
  constructor(private readonly project: CppProject) {
    super(project);
  }

  inspect(singleton: CppSingleton): CppInspection {
    return new CppInspection(this.project, singleton);
  }

  forgetfulAccessors(): (Flaw & { name: string })[] {
    const { project } = this;
    const builds = (node: SyntaxNode): boolean =>
      node.is("new_expression") || /^make_/.test(calleeName(node)?.text ?? "");
    return project.singletons.forgetful().flatMap(({ name, slot, holding }) => {
      const found = forgottenStore(slot.mentions, (node) => node.enclosing("function_definition"), builds);
      if (!found) return [];
      const { creation } = found;
      const fits = holding === (creation.is("new_expression") ? "pointer" : "shared");
      const message = `The slot holds a ${name} in another way than this builds it. Store it by hand.`;
      const repair = () =>
        rendered(project, (edits) => {
          if (!fits) throw new Unspellable("unusual-accessor", creation, message);
          store(edits, found, ";");
        });
      return { name, at: creation.span, repair };
    });
  }

  protected singletons(): readonly CppSingleton[] {
    return this.project.singletons.all();
  }

  protected usesOf(singleton: CppSingleton): readonly CppUse[] {
    return this.project.singletons.usesOf(singleton);
  }
}
