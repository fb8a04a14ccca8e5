import type { FirstUse } from "../../../model/inspection";
import { freeName, hasWord } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import { isUnderLock } from "../../tree/locking";
import type { SyntaxNode } from "../../tree/node";
import type { Machinery } from "../convert/machinery";
import { rendered } from "../convert/rendered";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { CppSingleton, StaticVariable } from "../singletons/singleton";
import { bodyOf, isLocal } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";

export function firstUseOf(
  project: CppProject,
  singleton: CppSingleton,
  { functions }: Machinery,
): FirstUse | undefined {
  const { style, slot, guards, writes, accessor, type, isTemplated } = singleton;
  const code = functions.flatMap(({ name, definitions }) =>
    definitions.flatMap((node) => {
      const body = bodyOf(node);
      return body ? [{ name, node, body }] : [];
    }),
  );
  const store = writes.find(({ kind, node }) => kind !== "clear" && code.some(({ body }) => body.holds(node)));
  const isExchange = /compare_exchange|CompareExchange|compare_and_swap/.test(code.map(({ body }) => body.text).join());
  if (!/^(lazy|locked|double-checked|call-once)$/.test(style) || !store || isExchange) return undefined;

  const variableTestedBy = (condition: SyntaxNode): StaticVariable | undefined => {
    const copies = condition.descendants("identifier").flatMap((name) => {
      const variable = project.names.variableOf(name);
      return variable && isLocal(variable) ? project.singletons.statics.valuesOf(variable) : [];
    });
    return [slot, ...guards].find(({ mentions }) =>
      mentions.some((each) => [condition, ...copies].some((part) => part.holds(each))),
    );
  };
  const checks = code
    .flatMap(({ body }) => body.descendants("if_statement", "conditional_expression").map((test) => ({ body, test })))
    .filter(({ body, test }) => !body.holds(store.node) || test.start <= store.node.start)
    .flatMap(({ test }) => {
      const condition = test.field("condition") ?? test;
      const variable = variableTestedBy(condition);
      if (!variable) return [];
      const isInOnce =
        style === "call-once" &&
        (test.enclosing("lambda_expression") || !accessor?.definitions.some((each) => each.holds(test)));
      const isAtomic =
        /atomic/i.test(variable.declaration.node.text) ||
        /atomic_load|__atomic|Acquire_Load/.test(test.enclosing("function_definition")?.text ?? "");
      const protection = isInOnce || isUnderLock(test, code) ? "lock" : isAtomic ? "atomic" : "none";
      return [{ at: (macroCallOf(condition) ?? condition.field("value") ?? condition).span, protection } as const];
    });
  return {
    checks: style === "call-once" ? [...checks, { at: store.node.span, protection: "lock" }] : checks,
    canRestyle: accessor?.owner === type && !isTemplated,
    addLock: () => rendered(project, (edits) => void lock(edits, singleton)),
  };
}

/** Recursive, as set-up after the store may fetch the instance. */
function lock(edits: CppEdits, { accessor, name }: CppSingleton): void {
  for (const definition of accessor?.definitions ?? []) {
    const body = bodyOf(definition);
    const message = `A macro defines the accessor of ${name}. Add a lock to the macro.`;
    if (!body || macroCallOf(definition))
      throw new Unspellable("unusual-accessor", macroCallOf(definition) ?? definition, message);
    const free = (wanted: string): string => freeName(wanted, (each) => hasWord(definition.text, each));
    const mutex = free("creation");
    edits.insertFirst(
      body,
      `static std::recursive_mutex ${mutex};\nstd::lock_guard<std::recursive_mutex> ${free("held")}(${mutex});`,
    );
    edits.include(definition.file, "<mutex>", definition);
  }
}
