import type { Conversion, Converter } from "../../../model/conversion";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import type { TsClass } from "../subjects";
import { TsConversion } from "./conversion";

export class TsConverter implements Converter<TsSingleton, TsClass> {
  constructor(private readonly project: TsProject) {}

  conversionOf(type: TsClass, singleton: TsSingleton | undefined): Conversion {
    return new TsConversion(this.project, type, singleton);
  }
}
