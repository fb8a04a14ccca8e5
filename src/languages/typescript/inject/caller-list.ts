import * as ts from "typescript/ast";
import type { Callers } from "../../../model/injection";
import type { Reason } from "../../../model/text";
import { withoutExtension } from "../analysis/modules";
import type { Entity } from "../analysis/names";
import type { Found } from "../analysis/references";
import type { TsProject } from "../project";
import {
  decoratorsOf,
  descendants,
  type FunctionNode,
  fileOf,
  isClass,
  isFreeName,
  isFunction,
  spanOf,
  thisOwner,
} from "../syntax/nodes";
import { entityName } from "../syntax/values";
import { newParameterIndex, parametersOf, type Signature, type TsCall, type TsReceiver } from "./receivers";
import { inspectsArguments, standInsFor } from "./value-uses";

const UNSEEN_CALLERS = new Set(["constructed-elsewhere", "rendered-elsewhere"]);

/** Gathers what is found out about one receiver's callers. */
export class CallerList implements Callers<TsCall> {
  readonly calls: TsCall[] = [];
  readonly obstacles: Reason[] = [];
  readonly cautions: Reason[] = [];
  /** Files that mention it, and could stop compiling without being edited. */
  readonly dependents = new Set<string>();
  /** Functions that tests put in its place, whose later parameters must shift too. */
  readonly standIns = new Set<FunctionNode>();
  exported = false;
  private index = 0;

  constructor(
    readonly project: TsProject,
    readonly receiver: TsReceiver,
    readonly asDefault: boolean,
  ) {}

  get defaultWouldDo(): boolean {
    return this.obstacles.length > 0 && this.obstacles.every(({ code }) => UNSEEN_CALLERS.has(code));
  }

  /** Looks the entity up, noting what stands in the way whatever kind of thing it is. */
  referencesTo(entity: Entity): Found {
    const found = this.project.references.to(entity);
    this.exported ||= found.exported;
    if (!this.asDefault) this.obstacles.push(...found.unclear);
    for (const node of [...found.values, ...found.types, ...found.aliases]) this.dependents.add(fileOf(node));
    for (const mention of found.types.filter((each) => typeReachesFurther(entity, each))) {
      for (const file of this.project.modules.importersOf(fileOf(mention))) this.dependents.add(file);
    }
    const typings = `${withoutExtension(fileOf(entity))}.d.ts`;
    const start = found.exported
      ? this.project.hasFile(typings)
        ? this.project.workspace.read(typings)?.indexOf(entityName(entity) ?? "default")
        : -1
      : -1;
    if (start !== undefined && start >= 0 && typings !== fileOf(entity)) {
      const message = `${this.receiver.name} is also declared in this file, which is not updated. Add the parameter here too.`;
      this.cautions.push({ code: "declaration-file", message, at: { file: typings, start, end: start } });
    }
    return found;
  }

  checkSignatures(signatures: readonly Signature[]): void {
    const { name } = this.receiver;
    this.index = newParameterIndex(signatures, this.asDefault);
    for (const signature of signatures) {
      const parameters = parametersOf(signature);
      const [decorator] = [signature, ...parameters].flatMap(decoratorsOf);
      if (decorator)
        this.block(
          "decorated",
          decorator,
          `${name} has a decorator, so a framework may supply its arguments. Inject it the framework's way.`,
        );
      const rest = parameters.find((each) => each.dotDotDotToken);
      if (rest && this.asDefault)
        this.block(
          "rest-parameter",
          rest,
          `No parameter can follow the rest parameter of ${name}. Inject without a default value.`,
        );
      if (this.asDefault && parameters.length < this.index)
        this.block(
          "uneven-signatures",
          signature,
          `The signatures of ${name} differ in length, so a last parameter has no one place. Inject without a default value.`,
        );
      const readsArguments = isFunction(signature) && /\barguments\b/.test(signature.getText());
      const read = readsArguments
        ? descendants(signature, isFreeName).find((each) => each.text === "arguments" && thisOwner(each) === signature)
        : undefined;
      if (read)
        this.block(
          "reads-arguments",
          read,
          `${name} reads its arguments object, where the new argument would show up. Give it a rest parameter first.`,
        );
    }
  }

  addCall(node: ts.CallExpression | ts.NewExpression, { skipped = 0, follows = false } = {}): void {
    const later = node.arguments?.slice(this.index + skipped) ?? [];
    const effectsAfterArgument = later.some((each) => this.project.bodies.effectIn(each));
    this.calls.push({
      form: "arguments",
      node,
      skipped,
      at: spanOf(node),
      follows,
      runsLater: false,
      wrapped: false,
      effectsAfterArgument,
    });
  }

  add(call: DistributiveOmit<TsCall, "at" | "follows" | "wrapped" | "effectsAfterArgument">): void {
    this.calls.push({
      ...call,
      at: spanOf(call.node),
      follows: false,
      wrapped: call.form === "value",
      effectsAfterArgument: false,
    });
  }

  block(code: string, node: ts.Node, message: string): void {
    this.obstacles.push({ code, message, at: spanOf(node) });
  }

  /** A test that swaps it for a mock goes on compiling, but may expect the old arguments. */
  noteMock(node: ts.Node): void {
    this.dependents.add(fileOf(node));
    for (const fn of standInsFor(node)) this.standIns.add(fn);
    const isNoted = this.cautions.some(({ code, at }) => code === "mocked-in-test" && at.file === fileOf(node));
    if (this.asDefault || isNoted || !inspectsArguments(node)) return;
    const message = `This test mocks ${this.receiver.name} and looks at its arguments. It may have to expect the new one.`;
    this.cautions.push({ code: "mocked-in-test", message, at: spanOf(node) });
  }
}

type DistributiveOmit<T, K extends PropertyKey> = T extends unknown ? Omit<T, K> : never;

/** Whether code that never names the entity can depend on its shape through this type. */
function typeReachesFurther(entity: Entity, mention: ts.Node): boolean {
  if (ts.isTypeQueryNode(mention.parent)) return !/^(ReturnType|InstanceType)\b/.test(mention.parent.parent.getText());
  // A private member makes a class's type nominal, so literals that stood in for it stop fitting.
  return isClass(entity) && !/\b(private|protected)\s|#\w/.test(entity.getText());
}
