import type { Flaw } from "../../../model/inspection";
import { forgottenStore, store } from "../../tree/forgotten-store";
import { TreeInspector } from "../../tree/inspector";
import { CREATIONS, isNull, writeTo } from "../code/syntax";
import { rendering } from "../convert/rendering";
import type { ConvertSpelling } from "../convert/spelling";
import type { ClassProject } from "../project";
import { possibleHomes, possibleSlots } from "../recognition/recognise";
import type { ClassSingleton, ClassUse } from "../recognition/singleton";
import { heldTypeOf, slotKindOf, storesInto } from "../recognition/slots";
import { ClassInspection, type Repairs } from "./inspection";

export class ClassInspector extends TreeInspector<ClassSingleton> {
  constructor(
    private readonly project: ClassProject,
    private readonly spelling: ConvertSpelling,
    private readonly repairs: Repairs,
  ) {
    super(project);
  }

  inspect(singleton: ClassSingleton): ClassInspection {
    return new ClassInspection(this.project, this.spelling, this.repairs, singleton);
  }

  forgetfulAccessors(file?: string): (Flaw & { name: string })[] {
    const { project } = this;
    const { names, types, values } = project;
    return possibleSlots(project, possibleHomes(project, file === undefined ? undefined : [file])).flatMap((slot) => {
      const type = names.typeOf(heldTypeOf(slot));
      const isEmpty = (!slot.value || isNull(slot.value)) && !slot.isReadOnly && slotKindOf(slot) === "plain";
      // An annotated field may be filled by a framework.
      if (!type || !isEmpty || slot.annotations.length > 0) return [];
      if (storesInto(project, slot).some(({ value }) => !isNull(value))) return [];
      const found = forgottenStore(
        values.mentionsOf(slot).flatMap(({ node }) => (writeTo(node) ? [] : node)),
        (node) => types.memberAround(node)?.node,
        (node) =>
          node.is(...CREATIONS) &&
          types
            .descendantsOf(type)
            .concat(type)
            .some((each) => each === project.typeCreatedBy(node)?.declared),
      );
      return found
        ? {
            name: type.name,
            at: found.creation.span,
            repair: () => rendering(project, (edits) => store(edits, found, ";")),
          }
        : [];
    });
  }

  protected singletons(): readonly ClassSingleton[] {
    return this.project.singletons();
  }

  protected usesOf(singleton: ClassSingleton): readonly ClassUse[] {
    return this.project.usesOf(singleton);
  }
}
