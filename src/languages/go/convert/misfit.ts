import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { nameOf, resultsOf, structOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton, GoType } from "../recognition/singleton";

const ONCE_VALUE_SINCE = 21;

/** Why Go cannot give the struct this style. `maker` is its constructor function. */
export function misfitOf(
  project: GoProject,
  type: GoType,
  singleton: GoSingleton | undefined,
  maker: SyntaxNode | undefined,
  style: StyleDefinition,
): Reason | undefined {
  const unfit = (at: Span, message: string, code = "style-does-not-fit"): Reason => ({
    code,
    message,
    at: { file: at.file, start: at.start, end: at.end },
  });
  const module = project.packages.moduleAt(project.packageOf(type.at).folder);
  if (style.id === "once-value" && module && module.minorVersion < ONCE_VALUE_SINCE)
    return unfit(
      type.at,
      `sync.OnceValue needs Go 1.${ONCE_VALUE_SINCE}, and the module of ${type.name} promises 1.${module.minorVersion}. Raise the version in go.mod, or choose once.`,
    );
  if (type.node.field("type_parameters"))
    return unfit(
      type.at,
      `${type.name} is generic, and a package variable can hold only one instantiation. Declare a type for the one that is shared.`,
    );
  if (singleton?.builds === "when-told" && singleton.filler)
    return unfit(
      nameOf(singleton.filler),
      `${type.name} is set by ${nameOf(singleton.filler).text}, at a moment that its callers choose, which no Go style keeps. Move that code into the accessor first.`,
      "no-single-creation",
    );
  if (singleton?.extras[0])
    return unfit(
      singleton.extras[0],
      `${singleton.accessorName} does this on every call, and no style has a place for it. Move it out first.`,
      "accessor-does-more",
    );
  if (
    singleton &&
    !singleton.isPointer &&
    structOf(project.types.named(singleton.instanceType)) &&
    style.id === "mutex"
  )
    return unfit(
      singleton.accessor,
      `${singleton.accessorName} returns a copy of ${type.name}, which cannot be nil. Return a pointer first, or choose once.`,
    );
  const [, second, third] = singleton ? [] : resultsOf(maker);
  if (maker && (third || (second && second.text !== "error")))
    return unfit(
      nameOf(maker),
      `${nameOf(maker).text} returns more than a ${type.name} and an error, which an accessor could not hand to every caller. Keep the rest in the struct.`,
    );
  return undefined;
}
