import type { CppClass } from "../analysis/classes";
import { copyOperationsOf, inheritsNoCopying, isAssignment, unimplementedMethod } from "../convert/traits";
import type { CppProject } from "../project";
import { parametersOf } from "../syntax/declarations";

/** Library types without a copy constructor. One member of them takes the class's away. */
const UNCOPYABLE =
  /\b(\w*mutex|\w*Mutex|atomic\w*|unique_ptr|j?thread|condition_variable\w*|once_flag|[io]?(f|string)stream|future|promise|\w*semaphore|io_(context|service))\b/;
const FORBIDDING_MACRO = /\b[A-Z_]*(DISALLOW|DISABLE|NON?|PREVENT|DELETE|FORBID)_?(EVIL|COPY)\w*\s*\(/;

/** Whether code outside the class can copy-construct it. Assignment alone needs a second object to begin with. */
export function canBeCopied(project: CppProject, type: CppClass, seen: readonly CppClass[] = []): boolean {
  const { classes, types } = project;
  if (inheritsNoCopying(project, type) || FORBIDDING_MACRO.test(type.body.text)) return false;
  if (seen.length === 0 && unimplementedMethod(project, type)) return false;
  const declared = copyOperationsOf(project, type);
  const moves = declared.filter(({ first }) => parametersOf(first)[0]?.text.includes("&&"));
  const copier = declared.find((each) => !isAssignment(each) && !moves.includes(each));
  if (copier) return copier.visibility === "public" && !copier.isDeleted;
  const holdsUncopyable = classes
    .lineage(type)
    .flatMap((each) => classes.fields(each))
    .some((field) => {
      const held = types.ofDeclaration(field);
      if (held?.isReference || /^(pointer|shared|weak)$/.test(held?.layers[0] ?? "")) return false;
      if (UNCOPYABLE.test(field.node.field("type")?.text ?? "")) return true;
      return held?.type !== undefined && !seen.includes(held.type) && !canBeCopied(project, held.type, [...seen, type]);
    });
  return moves.length === 0 && !holdsUncopyable;
}
