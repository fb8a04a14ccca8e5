import type { ConversionPlan } from "../../../model/conversion";
import type { Reason } from "../../../model/text";
import type { CodeEdits } from "../edit/code-edits";
import type { TsConstruction } from "./constructions";
import type { TsConversion } from "./conversion";

/** What the steps of one rendering share. */
export interface Job {
  readonly conversion: TsConversion;
  readonly plan: ConversionPlan<TsConstruction>;
  readonly edits: CodeEdits;
  readonly cautions: Reason[];
  readonly refusals: Reason[];
}
