import { groupBy } from "../../model/collections";
import type { Conversion } from "../../model/conversion";
import type { Language } from "../../model/language";
import type { StyleOptions } from "../../model/request";
import type { StyleDefinition } from "../../model/styles";
import { UserError } from "../../model/workspace";

/** The name that it has; else the setting's; else the one most of the project's singletons use; else the language's. */
export function chooseAccessorName(
  language: Language,
  conversion: Conversion,
  style: StyleDefinition,
  { accessorName }: StyleOptions,
): string {
  const usual = conversion.usualAccessorName(style);
  // An exported instance is named after its class; one name for all of them would be of no use.
  if (style.id === "module") return usual;
  if (accessorName && !language.isValidName(accessorName)) {
    throw new UserError(`"${accessorName}" cannot be the name of an accessor.`);
  }
  return conversion.existing?.accessorName ?? (accessorName || (customaryName(language, conversion, style) ?? usual));
}

function customaryName(language: Language, conversion: Conversion, style: StyleDefinition): string | undefined {
  const precedents = language.singletons().filter((other) => conversion.isPrecedent(other, style));
  // `getLogger` on Logger suggests `getCache` on Cache.
  const names = precedents.map((other) => other.accessorName.replace(other.name, () => conversion.type.name));
  const [commonest] = [...groupBy(names, (name) => name).values()].sort((a, b) => b.length - a.length);
  const name = commonest && commonest.length * 2 > names.length ? commonest[0] : undefined;
  return name && !conversion.clash(name, style) ? name : undefined;
}
