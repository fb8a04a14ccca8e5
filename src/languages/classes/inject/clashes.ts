import type { InjectOptions } from "../../../model/request";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { Member, Parameter } from "../code/declarations";
import { bind, fitOf } from "../code/overloads";
import { argumentsIn } from "../code/syntax";
import type { ValueType } from "../code/values";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { indexFor } from "./calls";

/** Where a changed signature would be the same as an overload's, take its calls, or lose its own to it. */
export function clashesOf(
  project: ClassProject,
  { instanceType, name }: ClassSingleton,
  changed: readonly Member[],
  overloads: readonly Member[],
  { asDefault, supplier }: InjectOptions,
): Reason[] {
  const { values } = project;
  const added: ValueType = supplier
    ? { name: project.dialect.id === "java" ? "Supplier" : "Func" }
    : { name: instanceType.name, declared: instanceType };
  const typeOf = (parameter: Parameter | undefined): ValueType | undefined =>
    parameter?.isVariadic && parameter.type?.is("array_type")
      ? values.typeWritten(parameter.type.parts[0])
      : values.typeWritten(parameter?.type);
  const argumentListsOf = (member: Member): (SyntaxNode | undefined)[] =>
    member.kind === "method"
      ? values.mentionsOf(member).map(({ argumentList }) => argumentList)
      : project
          .constructionsOf(member.owner)
          .sites.flatMap((site) => (site.targets.includes(member) ? [site.argumentList] : []));

  return changed.flatMap((member) => {
    const index = indexFor(member);
    const kept = member.parameters;
    const isVariadic = kept.some((each) => each.isVariadic);
    const clashes = (other: Member): boolean => {
      const rival = other.parameters[index] ?? other.parameters.find((each) => each.isVariadic);
      if (!rival) return false;
      const takesInstance = fitOf(project, added, typeOf(rival)) !== "no";
      const overlap = kept.slice(0, index).every((each, at) => {
        const [own, its] = [typeOf(each), typeOf(other.parameters[at] ?? rival)];
        return fitOf(project, own, its) !== "no" || fitOf(project, its, own) !== "no";
      });
      if (!overlap) return false;
      const isTaken = argumentListsOf(other).some((list) => {
        const given = argumentsIn(list);
        const argument = given[index];
        if (!argument || argument.label || !bind(kept, given.toSpliced(index, 1))) return false;
        const type = values.typeOf(argument.value);
        return type?.name === "null" || (takesInstance && fitOf(project, type, added) !== "no");
      });
      if (isTaken || !takesInstance || other === member) return isTaken;
      const isSameLength = indexFor(other) <= index + 1 && !rival.isVariadic;
      const isSameStart = kept.slice(0, index).every(({ type }, at) => type?.text === other.parameters[at]?.type?.text);
      return isSameLength && (typeOf(rival)?.name === added.name || !isSameStart || isVariadic || index < kept.length);
    };
    const message = `With a ${name} parameter, ${member.name} could be confused with this overload, and calls could run the wrong one. Rename one of them first.`;
    return overloads
      .filter((other) => (asDefault || other !== member) && clashes(other))
      .map(({ nameNode }) => ({ code: "overload-clash", message, at: nameNode.span }));
  });
}
