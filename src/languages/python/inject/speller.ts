import { groupBy } from "../../../model/collections";
import type { Injection } from "../../../model/injection";
import type { InjectOptions } from "../../../model/request";
import type { Reason, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { TreeCarrier } from "../../tree/carriers";
import { endWithComment } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { Local, Received, ReceiverPlan, Speller } from "../../tree/render-injection";
import type { TreeUse } from "../../tree/singleton";
import { selfOf } from "../code/parameters";
import { bindingsOf, bindingsSeenFrom, homeOf, isVariable } from "../code/scopes";
import {
  argumentsOf,
  bodyOf,
  CLASS,
  calledName,
  hasOwnLine,
  lastName,
  nameOf,
  reason,
  statementOf,
} from "../code/syntax";
import { PyEdits } from "../edit/edits";
import { hintFor, orNone, wantsHints, written } from "../edit/hints";
import { suite } from "../edit/layout";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import type { PyCall } from "./calls";
import { earlierLoading, ineffectivePatches, lostWork, placeShowingFields } from "./cautions";
import { addDataclassField, addInit, addToSlots, fieldAssignment } from "./class-declaration";
import { callableAround, type PyReceiver } from "./owners";
import { Layout } from "./plan";
import { addArgument, addParameter, wrapValue } from "./signature";

export type PyInjection = Injection<PyReceiver, PyCall, TreeCarrier>;

/** Its values are the text of the instance, or of the supplier. */
export class PySpeller implements Speller<PyReceiver, PyCall, TreeUse, string> {
  protected readonly edits: PyEdits;
  protected readonly cautions: Reason[] = [];
  private planned: Layout | undefined;
  private isKept = false;

  constructor(
    protected readonly project: PyProject,
    protected readonly singleton: PySingleton,
    protected readonly injection: PyInjection,
    protected readonly options: InjectOptions,
  ) {
    this.edits = new PyEdits(project);
  }

  localHolding({ node }: TreeUse): Local | undefined {
    const declaration = statementOf(node);
    const name =
      node.role === "right" && node.parent?.is("assignment") && node.parent.parent === declaration
        ? node.parent.field("left")
        : undefined;
    const callable = callableAround(node);
    if (this.options.supplier || !name?.is("identifier") || !callable || !hasOwnLine(declaration)) return undefined;
    if (
      homeOf(name) !== callable ||
      bindingsOf(name).length !== 1 ||
      bindingsOf(name)[0] !== name ||
      /^\s*global\b/m.test(callable.text)
    )
      return undefined;
    const mentions = this.project
      .tokensIn(callable, name.text)
      .filter((each) => each !== name && isVariable(each) && bindingsOf(each)[0] === name);
    return { name: name.text, declaration, mentions };
  }

  receive({ node }: PyReceiver, plans: ReadonlyMap<PyReceiver, ReceiverPlan>): Received<string> {
    const layout = this.layoutFor(plans);
    const holder = layout.holderOf(node);
    const { name } = layout.placementOf(holder);
    const callable = layout.callableOf(holder);
    const like = [...plans].find(([each]) => each.node === node)?.[1].like as TreeUse;
    return {
      read: (site) =>
        callable && bodyOf(callable).holds(site) ? name : `${this.selfAt(site)}.${layout.fieldOf(holder)?.name}`,
      declare: () => {
        if (holder === node) this.declare(layout, node, like);
      },
    };
  }

  fetch({ node }: TreeUse, site: SyntaxNode): string {
    const { edits, singleton } = this;
    const accessor = edits.importer.spell(singleton.root, site) + (singleton.member ? `.${singleton.member}` : "");
    const items = singleton.isCalled ? argumentsOf(node).map((each) => edits.constantAt(each, site)) : undefined;
    const instance = items ? `${accessor}(${items.join(", ")})` : accessor;
    // Before Python 3.12, a string inside an f-string cannot have the same quotes.
    const outer = site.enclosing("string")?.text.at(-1);
    const fitted = outer ? instance.replaceAll(outer, outer === '"' ? "'" : '"') : instance;
    if (!this.options.supplier) return fitted;
    return items?.length === 0 ? accessor : `lambda: ${fitted}`;
  }

  readCarrier({ declaration, isSelf }: TreeCarrier, site: SyntaxNode): string {
    if (isSelf) return this.selfAt(site);
    return declaration.is("attribute") ? `${this.selfAt(site)}.${lastName(declaration)}` : declaration.text;
  }

  readOwned(site: SyntaxNode): string {
    throw new Unspellable("no-owner", site, `No entry point owns a ${this.singleton.name} here.`);
  }

  replace(node: SyntaxNode, value: string): void {
    this.edits.rewrite(node, this.options.supplier ? `${value}()` : value);
  }

  removeLocal({ declaration }: Local): void {
    const { text } = declaration.source;
    const comment = text.slice(declaration.end, endWithComment(declaration)).trim();
    const isAlone = declaration.parent?.parts.length === 1;
    this.edits.gone.push(declaration);
    if (comment && !isAlone) this.edits.replace({ ...declaration.span, end: endWithComment(declaration) }, comment);
    else this.edits.drop(declaration);
  }

  pass(call: PyCall, callee: PyReceiver, value: string | undefined): void {
    const { edits, project } = this;
    const layout = this.planned as Layout;
    const holder = layout.holderOf(callee.node);
    const rival = this.injection.calls.find(
      (each) => each.call.node === call.node && layout.holderOf(each.callee.node) !== holder,
    );
    if (rival) {
      const message = `${callee.name} and ${rival.callee.name} are both set up here, and only one can gain the parameter. Inject into their common base class instead.`;
      throw new Unspellable("constructed-elsewhere", call.node, message);
    }
    const placement = layout.placementOf(holder);
    const init = call.kind === "set-field" ? call.node.parent : call.earlyIn;
    const field = init && layout.fieldOf(holder);
    if (init && field) {
      const instance = value ?? this.fetch(this.injection.receivers.get(callee)?.like as TreeUse, bodyOf(init));
      edits.prepend(init, fieldAssignment(project, holder, this.selfAt(bodyOf(init)), field.name, instance));
    }
    if (call.kind === "add-super" && call.node.parent)
      edits.prepend(call.node.parent, `super().__init__(${value ?? ""})`);
    if (value === undefined) return;
    if (call.kind === "call") addArgument(edits, call, placement, value);
    if (call.kind === "value") wrapValue(edits, call.node, holder, placement, value);
  }

  finish(): { edits: TextEdit[]; cautions: Reason[] } {
    const { project, singleton, options } = this;
    const files = new Set(options.asDefault ? [] : this.injection.uses.map(({ use }) => use.at.file));
    const patches = ineffectivePatches(project, singleton, files, this.isKept && !options.supplier);
    return {
      edits: this.edits.finish(),
      cautions: [
        ...this.cautions,
        ...patches,
        ...earlierLoading(project, this.edits.importer),
        ...(options.supplier ? [] : lostWork(project, singleton)),
      ],
    };
  }

  private layoutFor(plans: ReadonlyMap<PyReceiver, ReceiverPlan>): Layout {
    if (this.planned) return this.planned;
    const calls = groupBy(this.injection.calls, ({ callee }) => callee.node);
    this.planned = new Layout(
      this.project,
      this.singleton,
      this.options,
      this.edits,
      new Map([...plans].map(([{ node }, plan]) => [node, plan])),
      new Map([...calls].map(([node, group]) => [node, group.map(({ call }) => call)])),
    );
    return this.planned;
  }

  private selfAt(site: SyntaxNode): string {
    const method = callableAround(site);
    const self = method && selfOf(method);
    if (self && bindingsSeenFrom(site, self.text)[0] === self) return self.text;
    throw new Unspellable(
      "hidden-name",
      site,
      "self is another object here, so its field cannot be read. Rename the inner one first.",
    );
  }

  private annotation(site: SyntaxNode, isOptional: boolean): string | undefined {
    const { importer } = this.edits;
    let hint = hintFor(importer, this.singleton.type?.node, site);
    // A decorator may have put a function in the place of the class, and that has no `|`.
    if (hint && isOptional && this.singleton.style === "decorator") hint = { ...hint, exists: false };
    if (hint && this.options.supplier)
      hint = { ...hint, text: `${importer.fromLibrary("typing", "Callable", site)}[[], ${hint.text}]` };
    return hint && written(isOptional ? orNone(importer, hint, site) : hint, site);
  }

  private declare(layout: Layout, node: SyntaxNode, like: TreeUse): void {
    const { edits, project } = this;
    const isOptional = this.options.asDefault ?? false;
    const { name, position } = layout.placementOf(node);
    const callable = layout.callableOf(node);
    const field = node.is(CLASS) ? layout.fieldOf(node) : undefined;
    if (field?.isNew) this.noteField(node, field.name);
    if (node.is(CLASS) && project.classes.hasGeneratedInit(node)) {
      const isByKeyword = isOptional ? project.classes.descendantsOf(node).length > 0 : position === undefined;
      const fallback = isOptional ? [`default_factory=lambda: ${this.fetch(like, bodyOf(node))}`] : [];
      const options = [
        ...fallback,
        ...(isByKeyword && !project.classes.hasOption(node, "kw_only") ? ["kw_only=True"] : []),
      ];
      addDataclassField(
        project,
        edits,
        node,
        `${name}: ${this.annotation(node, false) ?? "object"}`,
        options,
        position === undefined,
      );
      return;
    }
    const site = callable ?? node;
    const annotation = wantsHints(site) ? this.annotation(site, isOptional) : undefined;
    const parameter = annotation
      ? `${name}: ${annotation}${isOptional ? " = None" : ""}`
      : `${name}${isOptional ? "=None" : ""}`;
    const body = [
      ...(isOptional
        ? [suite(`if ${name} is None`, `${name} = ${this.fetch(like, callable ? bodyOf(callable) : like.node)}`)]
        : []),
      ...(field?.isNew
        ? [fieldAssignment(project, node, (callable && selfOf(callable)?.text) ?? "self", field.name, name)]
        : []),
    ];
    if (field?.isNew) addToSlots(edits, node, field.name);
    if (!callable) {
      const late = edits.importer.takeLocalImports(isOptional ? like.node : undefined);
      addInit(project, edits, node, { parameter, body: [...late, ...body], position, isOptional });
      return;
    }
    addParameter(edits, callable, parameter, position, isOptional);
    if (body.length > 0) edits.prepend(callable, body.join("\n"), 0, true);
  }

  private noteField(type: SyntaxNode, field: string): void {
    this.isKept = true;
    const { values, classes } = this.project;
    const copy = classes
      .family(type)
      .flatMap((each) => each.descendants("call"))
      .find((call) => calledName(call) === "deepcopy" && values.classOfSelf(argumentsOf(call)[0]));
    if (copy && !this.options.supplier) {
      const why = `${nameOf(type).text} copies itself here with all its fields, which would make a second ${this.singleton.name}. Inject a supplier (--supplier), or into the method (--into parameter).`;
      throw new Unspellable("instance-copied", copy, why);
    }
    const callers = this.injection.calls.filter(({ callee }) => callee.node === type).map(({ call }) => call.node);
    const place = placeShowingFields(this.project, type, callers);
    const message = `This takes in every field of ${nameOf(type).text}, and so will meet ${field}. Leave that one out.`;
    if (place) this.cautions.push(reason("field-shows", place, message));
  }
}
