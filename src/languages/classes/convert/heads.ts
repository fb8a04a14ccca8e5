import type { SyntaxNode } from "../../tree/node";
import { type ClassType, isStorage, type Member } from "../code/declarations";
import { headerStart } from "../edits";
import type { ClassSingleton } from "../recognition/singleton";
import { selfType } from "./install";
import { type Recipe, recipeOf } from "./recipe";
import type { ConvertSpelling, Head } from "./spelling";
import { movedText } from "./text";

const ACCESS = /^(public|protected|internal|new)$/;

/** The accessor of a singleton that changes its style: as it was, unless it was a Java field. */
export function keptHead(spelling: ConvertSpelling, { accessor }: ClassSingleton, name: string, recipe: Recipe): Head {
  const { node, modifiers, parameterList, kind } = accessor;
  const annotations = isStorage(accessor) ? "" : movedText(node, [], { ...node.span, end: headerStart(accessor) });
  const access =
    kind === "constant" ? ["public"] : modifiers.map(({ text }) => text).filter((text) => ACCESS.test(text));
  return {
    lead: annotations + access.map((word) => `${word} `).join(""),
    name,
    parameters: parameterList ? movedText(parameterList) : spelling.hasProperties ? undefined : "()",
    model: accessor,
    recipe,
  };
}

/** An accessor that hands its parameters on to the constructor. */
export function forwardingHead(type: ClassType, model: Member, lead: string, name: string, list: SyntaxNode): Head {
  const given = model.parameters.map(({ mode, nameNode }) => (mode ? `${mode} ${nameNode.text}` : nameNode.text));
  return {
    lead,
    name,
    parameters: movedText(list),
    model,
    recipe: recipeOf(`new ${selfType(type)}(${given.join(", ")})`),
  };
}
