import type { Flaw } from "../../../model/inspection";
import { forgottenStore, store } from "../../tree/forgotten-store";
import { TreeInspector } from "../../tree/inspector";
import type { SyntaxNode } from "../../tree/node";
import { isAddress } from "../code/syntax";
import { rendering } from "../edits";
import type { GoProject } from "../project";
import { cellOfVariable, storesTo } from "../recognition/cells";
import { possibleSlots } from "../recognition/recognise";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { GoInspection } from "./inspection";

export class GoInspector extends TreeInspector<GoSingleton> {
  constructor(private readonly project: GoProject) {
    super(project);
  }

  inspect(singleton: GoSingleton): GoInspection {
    return new GoInspection(this.project, singleton);
  }

  forgetfulAccessors(file?: string): (Flaw & { name: string })[] {
    const { project } = this;
    const { types } = project;
    return possibleSlots(project, file === undefined ? undefined : [file]).flatMap((variable) => {
      const slot = cellOfVariable(project, variable);
      const type = slot.type?.is("pointer_type") ? types.named(slot.type) : undefined;
      const isFilled =
        (slot.initialValue && !slot.initialValue.is("nil")) ||
        storesTo(project, slot).some(({ value }) => !value?.is("nil")) ||
        slot.mentions.some(({ parent }) => isAddress(parent));
      const builds = (node: SyntaxNode): boolean =>
        (isAddress(node) || node.is("call_expression")) && types.namedTypeOf(node) === type;
      const found =
        type && !isFilled
          ? forgottenStore(slot.mentions, (node) => node.enclosing("function_declaration"), builds)
          : undefined;
      return type && found
        ? {
            name: type.text,
            at: found.creation.span,
            repair: () => rendering(project, (edits) => store(edits, found, "")),
          }
        : [];
    });
  }

  protected singletons(): readonly GoSingleton[] {
    return this.project.singletons();
  }

  protected usesOf(singleton: GoSingleton): readonly GoUse[] {
    return this.project.usesOf(singleton);
  }
}
