import { uniqueBy } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import type { Argument, ClassType, Member, Parameter } from "./declarations";
import { argumentsIn, lastName, pathOf } from "./syntax";
import type { ValueType } from "./values";

/** How well a value suits a parameter, as far as declarations tell. */
export type Fit = "exact" | "yes" | "maybe" | "no";

const NUMBERS = ["byte", "short", "char", "int", "long", "float", "double"];
const SAME_AS: Readonly<Record<string, string>> = {
  string: "String",
  object: "Object",
  bool: "boolean",
  Int32: "int",
  Int64: "long",
};
const PLAIN = new Set([...NUMBERS, "boolean", "decimal", "String", "[]", "=>"]);

function usualName({ name }: ValueType): string {
  return SAME_AS[name] ?? name;
}

export function fitOf(project: ClassProject, value: ValueType | undefined, wanted: ValueType | undefined): Fit {
  if (!wanted) return "maybe";
  const to = usualName(wanted);
  if (!value) return to === "Object" ? "yes" : "maybe";
  const from = usualName(value);
  if (from === to && value.declared === wanted.declared)
    return to === "[]" && value.node?.text !== wanted.node?.text ? "maybe" : "exact";
  if (to === "Object") return "yes";
  if (from === "null") return NUMBERS.includes(to) || to === "boolean" ? "no" : "yes";
  if (NUMBERS.includes(from) && NUMBERS.includes(to)) {
    // C# narrows an integer constant by itself.
    const mayNarrow = project.dialect.id === "csharp" && from === "int";
    return NUMBERS.indexOf(from) < NUMBERS.indexOf(to) ? "yes" : mayNarrow ? "maybe" : "no";
  }
  if ([value, wanted].some(({ declared }) => declared?.members.some(({ node }) => node.child("implicit"))))
    return "maybe";
  if (value.declared) return fitOfDeclared(project, value.declared, wanted);
  if (wanted.declared) return from === "=>" && wanted.declared.kind === "interface" ? "maybe" : "no";
  if (PLAIN.has(from) && PLAIN.has(to)) return to === "decimal" ? "maybe" : "no";
  return to === "String" && project.dialect.id === "java" ? "no" : "maybe";
}

function fitOfDeclared({ types, names }: ClassProject, type: ClassType, wanted: ValueType): Fit {
  const lineage = types.lineageOf(type);
  if (wanted.declared) return lineage.includes(wanted.declared) ? "yes" : "no";
  const foreign = lineage.flatMap(({ baseNodes }) => baseNodes.filter((base) => !names.typeOf(base)));
  if (foreign.some((base) => lastName(pathOf(base) ?? "") === wanted.name)) return "yes";
  return (foreign.length > 0 || type.kind !== "class") && !PLAIN.has(usualName(wanted)) ? "maybe" : "no";
}

/** The parameter that each argument goes to. Undefined if their number or names rule the call out. */
export function bind(parameters: readonly Parameter[], given: readonly Argument[]): Parameter[] | undefined {
  const rest = parameters.find(({ isVariadic }) => isVariadic);
  const bound = given.flatMap(({ label }, index) =>
    label ? parameters.filter(({ nameNode }) => nameNode.text === label) : (parameters[index] ?? rest ?? []),
  );
  const isComplete = parameters.every((each) => each.isOptional || each.isVariadic || bound.includes(each));
  return isComplete && bound.length === given.length ? bound : undefined;
}

/** Of methods or constructors, those that the call may mean: one, where that can be told. */
export function overloadsFor(
  project: ClassProject,
  candidates: readonly Member[],
  argumentList: SyntaxNode | undefined,
): Member[] {
  const { values } = project;
  const given = argumentsIn(argumentList);
  const signature = ({ parameters }: Member): string =>
    parameters.map(({ type, isVariadic, mode }) => `${mode}${type?.text}${isVariadic}`).join();
  const bindable = candidates.filter(({ parameters }) => bind(parameters, given));
  // An override hides what it overrides; twins in the branches of an `#if` both stay.
  const nearest = uniqueBy(bindable, signature);
  const possible = bindable.filter((each) =>
    nearest.some((one) => one.owner === each.owner && signature(one) === signature(each)),
  );
  if (possible.length < 2) return possible;
  const rated = possible
    .map((member) => ({
      member,
      isPlain: member.parameters.length === given.length && !member.parameters.some(({ isVariadic }) => isVariadic),
      fits: (bind(member.parameters, given) ?? []).map(({ type, isVariadic }, index): Fit => {
        return isVariadic ? "maybe" : fitOf(project, values.typeOf(given[index]?.value), values.typeWritten(type));
      }),
    }))
    .filter(({ fits }) => !fits.includes("no"));
  const exact = rated.filter(({ isPlain, fits }) => isPlain && fits.every((fit) => fit === "exact"));
  const isPlainSure = rated.some(({ isPlain, fits }) => isPlain && !fits.includes("maybe"));
  const left = isPlainSure && project.dialect.id === "java" ? rated.filter(({ isPlain }) => isPlain) : rated;
  const best = exact.length > 0 ? exact : left;
  return best.length > 0 ? best.map(({ member }) => member) : possible;
}
