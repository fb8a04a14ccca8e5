import * as ts from "typescript/ast";
import { classExtending } from "../syntax/classes";
import { accessOn, callTaking, invocationOf, isClass, lastName, withWrappers } from "../syntax/nodes";
import type { CallerList } from "./caller-list";
import { functionMentions } from "./function-callers";
import { type ComponentReceiver, extendsComponent } from "./receivers";
import { isContained, isMocking, isTagName } from "./value-uses";

export function findComponentCallers(list: CallerList, { node, name }: ComponentReceiver): void {
  if (isClass(node) && !extendsComponent(node)) {
    list.block(
      "inherited-component",
      node.name ?? node,
      `${name} takes its props from the component that it extends. Inject into that one instead.`,
    );
  }
  for (const mention of isClass(node) ? list.referencesTo(node).values : functionMentions(list, node)) {
    const { parent } = mention;
    const call = invocationOf(mention);
    const factory = callTaking(mention);
    if (isTagName(mention)) {
      if (ts.isJsxOpeningElement(parent) || ts.isJsxSelfClosingElement(parent))
        list.add({ form: "element", node: parent, runsLater: true });
    } else if (call && ts.isCallExpression(call))
      list.add({ form: "props", node: call, position: 0, runsLater: false });
    else if (
      factory &&
      ts.isCallExpression(factory) &&
      factory.arguments[0] === mention &&
      /^(createElement|h)$/.test(lastName(factory.expression) ?? "")
    ) {
      list.add({ form: "props", node: factory, position: 1, runsLater: true });
    } else if (list.project.isTest(mention) && isMocking(mention) && !accessOn(mention)) list.noteMock(mention);
    else if (!list.asDefault && (call || classExtending(withWrappers(mention)) || !isContained(mention))) {
      list.block(
        "rendered-elsewhere",
        mention,
        `${name} is used here as a value, so code that cannot be changed may render it without the new prop. A default value keeps that working.`,
      );
    }
  }
}
