import { upperCamel } from "../../../model/naming";
import type { Hook } from "../../../model/reset";
import type { ClassEdits } from "../../classes/edits";
import type { ClassProject } from "../../classes/project";
import type { ClassSingleton } from "../../classes/recognition/singleton";
import { ClassResetter } from "../../classes/reset/resetter";
import { CSHARP_CONVERSION } from "../convert/spelling";

export class CSharpResetter extends ClassResetter {
  constructor(project: ClassProject, singleton: ClassSingleton) {
    super(project, singleton, CSHARP_CONVERSION);
  }

  usualName(hook: Hook): string {
    return `${upperCamel(hook)}Instance`;
  }

  protected lazyOf(value: string): string {
    return `new ${this.singleton.slot.type?.text}(() => ${value})`;
  }

  /** A read-only field becomes a property, so that only its class can assign it. */
  protected openAccessor(edits: ClassEdits): void {
    const { slot } = this.singleton;
    const { node, nameNode, value } = slot;
    const fixed = slot.modifiers.find(({ text }) => text === "readonly");
    if (!fixed || slot.owner.members.some((each) => each !== slot && each.node === node)) {
      this.makeAssignable(edits, slot);
      return;
    }
    edits.replace({ ...fixed.span, end: fixed.end + 1 }, "");
    edits.replace(
      { file: node.file, start: nameNode.end, end: value ? nameNode.end : node.end },
      " { get; private set; }",
    );
  }
}
