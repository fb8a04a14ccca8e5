import type { Hook } from "../../../model/reset";
import type { Reason } from "../../../model/text";
import type { ClassEdits } from "../../classes/edits";
import type { ClassProject } from "../../classes/project";
import type { ClassSingleton } from "../../classes/recognition/singleton";
import { ClassResetter } from "../../classes/reset/resetter";
import { javaConversion } from "../convert/spelling";

export class JavaResetter extends ClassResetter {
  constructor(project: ClassProject, singleton: ClassSingleton) {
    super(project, singleton, javaConversion(project));
  }

  usualName(hook: Hook): string {
    return `${hook}Instance`;
  }

  protected lazyOf(value: string): string {
    return `() -> ${value}`;
  }

  protected openAccessor(edits: ClassEdits, cautions: Reason[]): void {
    const { slot, name } = this.singleton;
    this.makeAssignable(edits, slot);
    const message = `${slot.name} stops being final, so any code could assign it. To avoid that, convert ${name} to the holder style first.`;
    if (slot.isReadOnly) cautions.push({ code: "exposed-instance", message, at: slot.nameNode.span });
  }
}
