/** The statements inside the hooks. */
import * as ts from "typescript/ast";
import { freeName } from "../../../model/naming";
import type { Reason } from "../../../model/text";
import { emptyValueOf } from "../convert/clearable";
import { lift } from "../convert/dismantle";
import { readRecipe } from "../convert/old-recipe";
import { Predecessor } from "../convert/predecessor";
import type { CodeEdits } from "../edit/code-edits";
import type { TsSingleton } from "../singletons/singleton";
import { unitOf } from "../syntax/execution";
import { isClass, isConst, isWithin, spanOf } from "../syntax/nodes";
import { entityName } from "../syntax/values";
import { type HeldState, heldStateOf } from "./held-state";

export class HookBodies {
  readonly refusals: Reason[] = [];
  private readonly state: readonly (HeldState & { readonly text: string })[];
  private readonly value: string;
  private readonly end: string;

  constructor(
    private readonly edits: CodeEdits,
    private readonly singleton: TsSingleton,
    private readonly site: ts.Node,
  ) {
    this.state = heldStateOf(edits.project, singleton).map((each) => ({ ...each, text: this.spell(each) }));
    this.value = freeName("value", (name) => this.state.some(({ text }) => text.split(".")[0] === name));
    this.end = edits.styleAt(site).semicolon;
    for (const { slot } of this.state) if (slot.declaration) this.makeWritable(slot.declaration);
  }

  /** An instance that is built as its module loads has no accessor to build the next, so the hook does. */
  reset(): string[] {
    const { filling, type } = this.singleton;
    const [first] = this.state;
    if (!first || !filling || !ts.isSourceFile(unitOf(filling.value)))
      return this.state.map((each) => this.emptying(each) + this.end);
    const read = type && readRecipe(this.edits.project, new Predecessor(this.edits.project, type, this.singleton));
    const { before, creation, after } =
      read && "creation" in read ? read : { before: [], creation: filling.value, after: [] };
    const lifted = (node: ts.Node): string => lift(this.edits, node);
    return [...before.map(lifted), `${first.text} = ${lifted(creation)}${this.end}`, ...after.map(lifted)];
  }

  set(): string[] {
    const { value } = this;
    const filled = { instance: value, promise: `Promise.resolve(${value})`, signal: "Promise.resolve()", flag: "true" };
    return this.state.map(({ text, holds }) => `${text} = ${filled[holds]}${this.end}`);
  }

  parameter(): string {
    const { type } = this.singleton;
    if (!this.edits.styleAt(this.site).typed) return this.value;
    const named =
      type && ts.isClassDeclaration(type) && !type.typeParameters ? this.edits.refer.type(type, this.site) : undefined;
    const [first] = this.state;
    const held = `NonNullable<typeof ${first?.text.replace(/^this\b/, entityName(this.site) ?? "this")}>`;
    return `${this.value}: ${named ?? (first?.holds === "promise" ? `Awaited<${held}>` : held)}`;
  }

  private emptying({ slot, holds, mention, text }: HeldState & { readonly text: string }): string {
    const { edits, singleton } = this;
    if (holds === "flag") return `${text} = false`;
    const { typed, quote } = edits.styleAt(this.site);
    // The declared type of a global need not allow `undefined`, nor `delete`.
    if (typed && slot.owner === "global" && mention && ts.isPropertyAccessExpression(mention)) {
      return `Reflect.deleteProperty(${text.slice(0, text.lastIndexOf("."))}, ${quote}${slot.name}${quote})`;
    }
    // A wider type is only safe where all the code that reads the slot has just tested it.
    const { filling, accessors, lazy } = singleton;
    const [{ entity }] = accessors;
    const isAllInAccessor = edits.project.singletons.slots
      .mentions(slot)
      .every((each) => isWithin(each, entity) && unitOf(each) === entity);
    const mayWiden =
      lazy && this.state.length === 1 && filling !== undefined && unitOf(filling.node) === entity && isAllInAccessor;
    return `${text} = ${emptyValueOf(edits, slot, mayWiden)}`;
  }

  private spell({ slot, mention }: HeldState): string {
    const owner = slot.owner !== "global" && slot.owner && isClass(slot.owner) ? entityName(slot.owner) : undefined;
    const declared = !slot.owner ? slot.name : owner && `${owner}.${slot.name}`;
    // A hook is often passed as a callback, without `this`. That only has to stay where subclasses have slots of their own.
    const isOwnStatic =
      slot.owner === this.site &&
      isClass(this.site) &&
      this.edits.project.hierarchy.subclassesOf(this.site).length === 0;
    const text =
      mention && slot.owner && !(isOwnStatic && declared) ? this.edits.refer.copy(mention, this.site) : declared;
    if (text === undefined) {
      const message = `The slot of ${this.singleton.name} has no name outside this code. Keep it in a static field or a variable of the module first.`;
      this.refusals.push({ code: "out-of-reach", message, at: mention ? spanOf(mention) : this.singleton.at });
    }
    return text ?? slot.name;
  }

  private makeWritable(declaration: ts.Node): void {
    const { text } = declaration.getSourceFile();
    const keyword = (declaration as ts.PropertyDeclaration).modifiers?.find(
      ({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword,
    );
    if (keyword) this.edits.replace({ ...spanOf(keyword), end: ts.skipTrivia(text, keyword.end) }, "");
    if (!ts.isVariableDeclaration(declaration) || !isConst(declaration)) return;
    const list = spanOf(declaration.parent);
    this.edits.replace({ ...list, end: list.start + "const".length }, "let");
  }
}
