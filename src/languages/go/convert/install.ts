/** Makes a plain struct a singleton: its variables and its accessor. */

import type { ConversionPlan } from "../../../model/conversion";
import { freeName, lowerCamel } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import { pascalCase } from "../code/naming";
import { fieldName, fieldsOf, isValidName, nameOf, parametersOf, resultsOf, structOf } from "../code/syntax";
import type { GoEdits } from "../edits";
import type { GoConstruction } from "./constructions";
import { stateNames } from "./restyle";
import { accessorBody, type GoStyle, type Parts, resultsText, variableEntries, variablesText } from "./templates";
import { functionText } from "./text";

interface Building {
  /** Each as `name type`. */
  readonly parameters: readonly string[];
  readonly expression: string;
}

/** `maker` is the constructor function with the name that it will have; `literal` is the model where there is none. */
export function install(
  edits: GoEdits,
  typeName: SyntaxNode,
  plan: ConversionPlan<GoConstruction>,
  maker: { node: SyntaxNode; name: string } | undefined,
  literal: GoConstruction | undefined,
): void {
  const { project } = edits;
  const { accessorName } = plan;
  const site = typeName.parent ?? typeName;
  const style = plan.style.id as GoStyle;
  const [result, error] = resultsOf(maker?.node);
  const isValue = result !== undefined && project.types.named(result) === typeName && !result.is("pointer_type");
  const type = result && !isValue ? edits.respell(result, site) : `*${typeName.text}`;
  const { parameters, expression } = maker
    ? throughMaker(edits, site, plan, maker)
    : throughLiteral(edits, typeName, plan, literal);
  const passed = parameters.map((each) => each.replace(/ (\.\.\.)?.*/s, "$1"));
  const names = stateNames(project, site, typeName.text, style, passed);
  const isFallible = error !== undefined;
  const pointerMaker = freeName(
    `build${pascalCase(typeName.text)}`,
    (name) => project.names.holderOf(project.packageOf(site), name) !== undefined,
  );
  const parts: Parts = {
    ...names,
    style,
    type,
    isFallible,
    expression: isValue ? `${pointerMaker}(${passed.join(", ")})` : expression,
    sync: () => edits.importName("sync", site),
  };
  const signature = `(${parameters.join(", ")}) ${resultsText(parts)}`;
  const { guard, slot, error: errorEntry } = variableEntries(parts);
  const note =
    parameters.length > 0
      ? ` Only the ${style === "mutex" && isFallible ? "first successful" : "first"} call's arguments count.`
      : "";
  const declarations = [
    variablesText([guard, slot, errorEntry]),
    functionText(
      `// ${accessorName} returns the shared ${typeName.text}.${note}\nfunc ${accessorName}${signature}`,
      accessorBody(parts),
    ),
  ];
  const rest = isFallible ? ", err" : "";
  if (isValue)
    declarations.push(
      functionText(`func ${pointerMaker}${signature}`, `built${rest} := ${expression}\nreturn &built${rest}`),
    );
  edits.addDeclarations(site, declarations.join("\n\n"));
}

function throughMaker(
  edits: GoEdits,
  site: SyntaxNode,
  plan: ConversionPlan<GoConstruction>,
  maker: { node: SyntaxNode; name: string },
): Building {
  if (plan.arguments.kind === "moved") {
    const constants = plan.arguments.like?.values.map(({ value }) => edits.respell(value, site)) ?? [];
    return { parameters: [], expression: `${maker.name}(${constants.join(", ")})` };
  }
  const taken = new Set([maker.name, "built", "err"]);
  const parameters = parametersOf(maker.node).map(({ name, type, isVariadic }) => {
    const chosen = freeName(name && name.text !== "_" ? name.text : "arg", (each) => taken.has(each));
    taken.add(chosen);
    return { chosen, dots: isVariadic ? "..." : "", type: edits.respell(type, site) };
  });
  return {
    parameters: parameters.map(({ chosen, dots, type }) => `${chosen} ${dots}${type}`),
    expression: `${maker.name}(${parameters.map(({ chosen, dots }) => chosen + dots).join(", ")})`,
  };
}

function throughLiteral(
  edits: GoEdits,
  typeName: SyntaxNode,
  plan: ConversionPlan<GoConstruction>,
  literal: GoConstruction | undefined,
): Building {
  const site = typeName.parent ?? typeName;
  const fields = fieldsOf(structOf(typeName));
  const parameters: string[] = [];
  const elements = (literal?.values ?? []).map(({ field = "", value }) => {
    if (plan.arguments.kind === "moved") return `${field}: ${edits.respell(value, site)}`;
    const name = freeName(lowerCamel(field), (each) => !isValidName(each) || each === nameOf(site).text);
    const declared = fields.find((each) => fieldName(each) === field);
    parameters.push(
      `${name} ${declared && !declared.name && declared.declaration.child("*") ? "*" : ""}${declared?.type.text}`,
    );
    return `${field}: ${name}`;
  });
  return { parameters, expression: `&${typeName.text}{${elements.join(", ")}}` };
}
