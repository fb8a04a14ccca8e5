/** Ways to get a new object that are not constructions, and that a private constructor would break or let through. */
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { ClassType } from "../code/declarations";
import { nameIn } from "../code/syntax";
import type { ClassProject } from "../project";

export interface WaysIn {
  readonly refusals: readonly Reason[];
  readonly cautions: readonly Reason[];
}

export function waysInto(project: ClassProject, type: ClassType): WaysIn {
  const { name } = type;
  const outside = project.outsideConstructionsOf(type);
  const advice = "Use generate, which adds an accessor and leaves the constructor open.";
  const refusals = [
    ...project.constructionsOf(type).unclear,
    ...outside
      .filter(({ kind }) => kind !== "serialised")
      .map(({ why, at }) => ({ code: "constructed-elsewhere", message: `${name} ${why}. ${advice}`, at })),
    ...copiesOf(project, type).map(({ span }) => ({
      code: "indirect-construction",
      message: `This makes a second ${name} by copying one. ${advice}`,
      at: span,
    })),
  ];
  const reads = project.names
    .referencesToType(type)
    .flatMap(({ parent }) =>
      parent?.is("cast_expression") && nameIn(parent.field("value"))?.text === "readObject" ? [parent] : [],
    )
    .map(({ span }) => ({
      code: "serialised-class",
      message: `This reads a saved ${name}. It will get the shared one, without the saved state. Check that the state is not needed.`,
      at: span,
    }));
  // Java's `Serializable` is closed by `readResolve`.
  const unresolved = outside
    .filter(
      ({ kind, at }) =>
        kind === "serialised" &&
        (project.dialect.id === "csharp" || /^(Externalizable|Parcelable)$/.test(project.nodeOf(at).text)),
    )
    .map(({ at }) => ({
      code: "serialised-class",
      message: `${name} is serialised. Reading one back makes a second instance, or fails without a public constructor. Check that nothing does.`,
      at,
    }));
  return { refusals, cautions: [...reads, ...unresolved] };
}

/** For `generate`: the accessor's instance is not the one that a framework builds. */
export function frameworkCautions(project: ClassProject, type: ClassType): Reason[] {
  return project
    .outsideConstructionsOf(type)
    .filter(({ kind }) => kind === "framework")
    .map(({ why, at }) => ({
      code: "constructed-elsewhere",
      message: `${type.name} ${why}. The accessor will give another object than the framework's. Check that this is what you want.`,
      at,
    }));
}

export function copiesOf(project: ClassProject, type: ClassType): SyntaxNode[] {
  const { values, types } = project;
  return ["clone", "Clone", "MemberwiseClone"]
    .flatMap((name) => values.mentionsAmong(project.tokensNamed(name)))
    .filter(({ qualifier, node }) => {
      if (qualifier) return !qualifier.is("super") && values.typeOf(qualifier)?.declared === type;
      return types.around(node) === type && !values.memberOf(node)?.isStatic;
    })
    .map(({ node }) => node);
}
