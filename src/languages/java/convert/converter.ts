import type { Converter } from "../../../model/conversion";
import type { ClassType } from "../../classes/code/declarations";
import { ClassConversion } from "../../classes/convert/conversion";
import type { ClassProject } from "../../classes/project";
import type { ClassSingleton } from "../../classes/recognition/singleton";
import { javaConversion } from "./spelling";

export class JavaConverter implements Converter<ClassSingleton, ClassType> {
  constructor(private readonly project: ClassProject) {}

  conversionOf(type: ClassType, singleton: ClassSingleton | undefined): ClassConversion {
    return new ClassConversion(this.project, javaConversion(this.project), type, singleton);
  }
}
