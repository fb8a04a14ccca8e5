import type { Construction } from "../model/conversion";
import type { Inspection } from "../model/inspection";
import { STYLES } from "../model/styles";

/** Every construction of a singleton's class, as its default style would see them. */
export function constructionsOf({ conversion }: Inspection): readonly Construction[] {
  const style = conversion && STYLES[conversion.type.language][0];
  return conversion && style ? conversion.constructions(style) : [];
}
