import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { parameterListOf, parametersOf } from "../syntax/declarations";
import { isNull } from "../syntax/names";
import type { CppFunction } from "./functions";
import type { CppType } from "./types";

const NUMBER = /^(bool|char|short|int|long|float|double|unsigned|signed|s?size_t|u?int\w+_t)\b/;
const STANDARD_CLASS = /^(string|string_view|vector|map|unordered_map|set|list|deque|function|pair)$/;

/** How many arguments a call must give. */
export function requiredCount({ declarations }: CppFunction): number {
  const counts = declarations.map((declaration) => {
    const parameters = parametersOf(declaration);
    const optional = parameters.findIndex((each) => !each.is("parameter_declaration"));
    return optional < 0 ? parameters.length : optional;
  });
  return Math.min(...counts);
}

export function isVariadic({ first }: CppFunction): boolean {
  return parameterListOf(first)?.child("...", "variadic_parameter_declaration") !== undefined;
}

export function hasFixedArity(callee: CppFunction): boolean {
  return !isVariadic(callee) && requiredCount(callee) === parametersOf(callee.first).length;
}

export function accepts(callee: CppFunction, count: number): boolean {
  return count >= requiredCount(callee) && (count <= parametersOf(callee.first).length || isVariadic(callee));
}

/** Lower is better. */
enum Fit {
  Exact,
  Promoted,
  Converted,
  Constructed,
  Unknown,
  None,
}

function fitOf(
  project: CppProject,
  argument: SyntaxNode,
  given: CppType | undefined,
  wanted: CppType | undefined,
): Fit {
  if (!given || !wanted || [given, wanted].some((each) => each.declared?.kind === "type-parameter")) return Fit.Unknown;
  const shape = ({ layers }: CppType): string => layers.join().replace("array", "pointer");
  const isNumber = (type: CppType): boolean => type.layers.length === 0 && NUMBER.test(type.name);
  const isKnown = (type: CppType): boolean =>
    type.layers.length > 0 || isNumber(type) || STANDARD_CLASS.test(type.name) || type.declared !== undefined;
  if (shape(given) === shape(wanted)) {
    if (given.name === wanted.name) return Fit.Exact;
    if (given.type && wanted.type && project.classes.lineage(given.type).includes(wanted.type)) return Fit.Converted;
  }
  if (isNull(argument) && wanted.layers.length > 0) return Fit.Converted;
  if (isNumber(wanted) && (isNumber(given) || given.declared?.kind === "enum"))
    return /^(float double|(char|short|bool) int)$/.test(`${given.name} ${wanted.name}`) ? Fit.Promoted : Fit.Converted;
  if (shape(given) === "pointer" && (wanted.name === "void" || (isNumber(wanted) && wanted.name === "bool")))
    return Fit.Converted;
  if (
    /^string/.test(wanted.name) &&
    wanted.layers.length === 0 &&
    /^(char pointer|string )$/.test(`${given.name} ${shape(given)}`)
  )
    return Fit.Constructed;
  const converts = (type: CppType, name: RegExp): boolean =>
    type.layers.length === 0 &&
    type.type !== undefined &&
    project.classes
      .lineage(type.type)
      .some(
        (each) =>
          project.classes.bases(each).some((base) => !base.type) ||
          project.classes
            .methods(each)
            .some(
              (method) =>
                name.test(method.name) &&
                !project.functions.copies(method) &&
                !method.first.node.child("explicit_function_specifier") &&
                (method.kind !== "constructor" || accepts(method, 1)),
            ),
      );
  const mayConvert =
    converts(wanted, new RegExp(`^${wanted.name}$`)) ||
    converts(given, /^operator\s+\w/) ||
    (wanted.name === "function" && !isNumber(given)) ||
    /optional|weak|atomic/.test(shape(wanted) + shape(given)) ||
    (shape(given) === "unique" && shape(wanted) === "shared") ||
    (shape(given) === shape(wanted) &&
      given.layers.length > 0 &&
      !(given.type && wanted.type) &&
      !(NUMBER.test(given.name) && NUMBER.test(wanted.name)));
  return mayConvert || !isKnown(given) || !isKnown(wanted) ? Fit.Unknown : Fit.None;
}

/** The overloads that these arguments may select. More than one means that it cannot be told. */
export function selectOverloads(
  project: CppProject,
  overloads: readonly CppFunction[],
  given: readonly SyntaxNode[],
): CppFunction[] {
  if (given.some((each) => each.is("parameter_pack_expansion"))) return [...overloads];
  const possible = overloads.filter((each) => accepts(each, given.length));
  if (possible.length < 2) return possible;
  const { types } = project;
  const rated = possible.map((callee) => {
    const parameters = parametersOf(callee.first);
    const fits = given.map((argument, index) => {
      const parameter = parameters[index];
      return fitOf(project, argument, types.ofExpression(argument), parameter && types.ofParameter(parameter));
    });
    return { callee, fits };
  });
  const viable = rated.filter(({ fits }) => !fits.includes(Fit.None));
  const beats = (a: readonly Fit[], b: readonly Fit[]): boolean =>
    a.some((fit, index) => fit < (b[index] ?? fit)) &&
    a.every(
      (fit, index) => fit === b[index] || fit === Fit.Exact || (fit < (b[index] ?? fit) && b[index] !== Fit.Unknown),
    );
  const best = viable.filter(({ fits }) => !viable.some((other) => beats(other.fits, fits)));
  return best.length > 0 ? best.map(({ callee }) => callee) : possible;
}
