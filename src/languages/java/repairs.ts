import { Unspellable } from "../../model/unspellable";
import type { ClassType } from "../classes/code/declarations";
import { CALLS } from "../classes/code/syntax";
import { MemberList } from "../classes/convert/member-list";
import { fetchInClass } from "../classes/convert/render";
import { rendering } from "../classes/convert/rendering";
import { copiesOf } from "../classes/convert/ways-in";
import type { ClassEdits } from "../classes/edits";
import { addModifier, type Repairs } from "../classes/inspect/inspection";
import type { ClassSingleton } from "../classes/recognition/singleton";
import type { SyntaxNode } from "../tree/node";
import { dropCloneable, openCloneable, readResolve, unresolvedSerialisable } from "./copies";

export const JAVA_REPAIRS: Repairs = {
  readOnlyKeyword: "final",
  lock: (edits, { accessor }) => addModifier(edits, accessor, "synchronized"),
  copying: (project, singleton) => {
    const { type, slot } = singleton;
    const flaw = (by: "cloning" | "deserialising", base: SyntaxNode | undefined, mend: (edits: ClassEdits) => void) =>
      base && type.kind === "class"
        ? [{ by, at: (type.node.holds(base) ? base : type.nameNode).span, repair: () => rendering(project, mend) }]
        : [];
    return [
      ...flaw("cloning", openCloneable(project, type), (edits) => closeCloning(edits, singleton)),
      ...flaw("deserialising", unresolvedSerialisable(project, type), (edits) =>
        addMethod(edits, type, readResolve(edits, type, fetchInClass(singleton), slot.name)),
      ),
    ];
  },
};

/** A `clone` that callers can reach goes on working, and gives the instance. */
function closeCloning(edits: ClassEdits, { type }: ClassSingleton): void {
  const { project } = edits;
  const own = type.members.find(({ name, parameters }) => name === "clone" && parameters.length === 0);
  const inherited = project.types.membersNamed(type, "clone").find((each) => each !== own);
  if (own?.body) {
    for (const call of own.body.descendants(...CALLS).filter(({ text }) => /^super\s*\.\s*clone\b/.test(text))) {
      const isAllItDoes = own.body.parts.length === 1 && call.enclosing("return_statement");
      const message = `This goes on to change the copy, which would now be the shared ${type.name}. Remove clone, and its calls.`;
      if (!isAllItDoes) throw new Unspellable("instance-copied", call, message);
    }
    const inside = own.body.parts[0];
    if (inside) edits.replace(inside, "return this;");
  } else if (inherited || copiesOf(project, type).length > 0 || !dropCloneable(edits, type)) {
    const result = inherited?.type?.text === undefined || inherited.type.text === "Object" ? "Object" : type.name;
    addMethod(edits, type, `@Override\n${edits.block(type.node, `public ${result} clone()`, ["return this;"])}`);
  }
}

function addMethod(edits: ClassEdits, type: ClassType, code: string): void {
  const list = new MemberList(edits, type, type.body ?? type.node);
  list.addLast(code);
  list.flush();
}
