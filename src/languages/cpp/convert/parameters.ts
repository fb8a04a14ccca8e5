import { freeName } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import { declarationsBy, parametersOf } from "../syntax/declarations";

/** A function's parameters, for another function that stands in for it. */
export interface Parameters {
  /** With their defaults. */
  readonly declared: string;
  readonly defined: string;
  /** The arguments that hand them on. */
  readonly passed: string;
  readonly names: readonly string[];
}

export const NO_PARAMETERS: Parameters = { declared: "", defined: "", passed: "", names: [] };

const nameOf = (parameter: SyntaxNode | undefined): string | undefined =>
  parameter && declarationsBy(parameter)[0]?.name.text;

export function parametersLike({ first, declarations }: CppFunction): Parameters {
  const parameters = parametersOf(first);
  const names: string[] = [];
  const spelled = parameters.map((parameter, index) => {
    const given = declarations.map((each) => nameOf(parametersOf(each)[index])).find(Boolean);
    const name =
      nameOf(parameter) ??
      freeName(given ?? "value", (each) => names.includes(each) || parameters.some((other) => nameOf(other) === each));
    names.push(name);
    const fallback = parameter.field("default_value");
    const bare = fallback
      ? parameter.text.slice(0, parameter.text.lastIndexOf(fallback.text)).replace(/\s*=\s*$/, "")
      : parameter.text;
    const defined = nameOf(parameter) ? bare : `${bare}${/\s[&*]+$/.test(bare) ? "" : " "}${name}`;
    const mustMove =
      /&&/.test(bare) ||
      (/\b(unique_ptr|thread|future|promise|[io]?fstream)\b/.test(bare) && !/[&*]\s*\w*$/.test(bare));
    return {
      defined,
      declared: fallback ? `${defined} = ${fallback.text}` : defined,
      passed: mustMove ? `std::move(${name})` : name,
    };
  });
  const list = (part: "declared" | "defined" | "passed"): string => spelled.map((each) => each[part]).join(", ");
  return { declared: list("declared"), defined: list("defined"), passed: list("passed"), names };
}
