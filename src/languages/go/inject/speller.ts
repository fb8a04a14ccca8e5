import type { Injection } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import { freeName, upperCamel } from "../../../model/naming";
import type { Reason, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import {
  chooseName,
  disappearsWith,
  type Local,
  type Need,
  type Received,
  type ReceiverPlan,
  type Speller,
} from "../../tree/render-injection";
import { camelCase, pascalCase, variableName } from "../code/naming";
import { localNamed } from "../code/scopes";
import {
  assignmentTo,
  fieldsOf,
  isAddress,
  isExported,
  receiverOf,
  selectionOn,
  structOf,
  targetOf,
} from "../code/syntax";
import { GoEdits } from "../edits";
import type { GoProject } from "../project";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { type GoCall, placesShowingFields } from "./callers";
import { InstanceSpelling } from "./instance";
import type { GoReceiver } from "./owners";
import { setFields } from "./set-fields";
import { addArgument, addParameter, wrap } from "./signatures";

export type GoInjection = Injection<GoReceiver, GoCall, TreeCarrier>;

/** The `log` of `log := GetLogger()`, if nothing else is ever put into it. */
export function localHolding({ names }: GoProject, use: SyntaxNode): Local | undefined {
  const variable = targetOf(use);
  const statement = use.parent?.parent;
  const declaration = statement?.is("var_spec") && !statement.field("type") ? statement.parent : statement;
  const isPlain =
    declaration?.is("short_var_declaration", "var_declaration") && declaration.parent?.is("statement_list");
  const isAlone = (statement?.field("left")?.parts ?? statement?.fields("name"))?.length === 1;
  if (!variable || !declaration || !isPlain || !isAlone || variable.text === "_") return undefined;
  const mentions = names.referencesTo(variable);
  return mentions.some((each) => assignmentTo(each) || isAddress(each.parent))
    ? undefined
    : { name: variable.text, declaration, mentions };
}

/** Whether a new variable of that name would hide, or be hidden by, something that the function still needs. */
export function isTakenIn(project: GoProject, callable: SyntaxNode, name: string, needs: readonly Need[]): boolean {
  return project.tokensIn(callable, name).some((token) => {
    const isVariable =
      token.is("identifier") &&
      token.parent !== callable &&
      (token.parent?.role !== "key" || project.names.resolve(token));
    const isInBody = token.is("package_identifier", "type_identifier") && callable.field("body")?.holds(token);
    return (isVariable || isInBody) && !disappearsWith(needs, token);
  });
}

export class GoSpeller implements Speller<GoReceiver, GoCall, GoUse, string> {
  protected readonly edits: GoEdits;
  protected readonly instance: InstanceSpelling;
  private readonly fields = new Map<GoReceiver, string>();

  constructor(
    protected readonly project: GoProject,
    protected readonly singleton: GoSingleton,
    private readonly injection: GoInjection,
    protected readonly givenName: string | undefined,
    isSupplied: boolean,
  ) {
    this.edits = new GoEdits(project);
    this.instance = new InstanceSpelling(this.edits, singleton, isSupplied);
  }

  localHolding({ node }: GoUse): Local | undefined {
    // A local copy of a struct may be changed without the other uses seeing it.
    const isStruct =
      !this.singleton.isPointer &&
      !this.project.types.underlying(this.singleton.instanceType)?.is("interface_type", "qualified_type");
    return this.instance.isSupplied || isStruct || this.isCopy(node) ? undefined : localHolding(this.project, node);
  }

  receive(receiver: GoReceiver, plans: ReadonlyMap<GoReceiver, ReceiverPlan>): Received<string> {
    const needs = plans.get(receiver)?.needs ?? [];
    return receiver.kind === "constructor"
      ? this.receiveField(receiver, needs)
      : this.receiveParameter(receiver, needs);
  }

  fetch(like: GoUse, site: SyntaxNode): string {
    return this.instance.fetch(like, site);
  }

  readCarrier({ declaration, isSelf }: TreeCarrier, site: SyntaxNode): string {
    if (isSelf) return this.selfAt(site);
    return declaration.parent?.is("field_declaration") ? `${this.selfAt(site)}.${declaration.text}` : declaration.text;
  }

  readOwned(site: SyntaxNode): string {
    throw new Unspellable("no-owner", site, `No entry point owns ${this.singleton.name} here.`);
  }

  replace(node: SyntaxNode, value: string, use: GoUse): void {
    const read = this.instance.isSupplied ? `${value}()` : value;
    // A call that only made sure of the instance has nothing left to do.
    if (node.parent?.is("expression_statement") && !this.instance.isSupplied) this.edits.removeStatement(node.parent);
    else this.edits.replace(node, node === use.node && this.isCopy(node) && !selectionOn(node) ? `*${read}` : read);
  }

  removeLocal({ declaration }: Local): void {
    this.edits.removeStatement(declaration);
  }

  pass(call: GoCall, callee: GoReceiver, value = ""): void {
    const callable = callee.nameNode.parent ?? callee.nameNode;
    if (call.creation) {
      // One literal may build several structs that gain a field, one inside the other.
      const settings = this.injection.calls
        .filter((each) => each.call.node === call.node)
        .map((each) => ({ path: each.call.creation?.path ?? [], field: this.fields.get(each.callee) ?? "" }));
      const order = [...this.fields.values()];
      setFields(
        this.edits,
        call.creation,
        settings.toSorted((a, b) => order.indexOf(a.field) - order.indexOf(b.field)),
        value,
      );
    } else if (call.wrapped) wrap(this.edits, call.node, callable, value);
    else addArgument(this.edits, call.node, callable, value);
  }

  finish(): { edits: readonly TextEdit[]; cautions: readonly Reason[] } {
    return this.edits.finish();
  }

  /** A struct variable named without `&`. */
  protected isCopy(use: SyntaxNode): boolean {
    return this.singleton.slotKind === "value" && !this.singleton.isCalled && !isAddress(use);
  }

  private nameFor(needs: readonly Need[], isTaken: (name: string) => boolean): string {
    const { name } = this.singleton;
    const usual = this.instance.isSupplied ? `get${pascalCase(name)}` : variableName(name, isTaken);
    return chooseName(this.givenName, usual, needs, isTaken);
  }

  private receiveParameter({ nameNode }: GoReceiver, needs: readonly Need[]): Received<string> {
    const { edits, project } = this;
    const variants = project.names.variantsOf(nameNode).flatMap(({ parent }) => parent ?? []);
    const name = this.nameFor(needs, (each) => variants.some((callable) => isTakenIn(project, callable, each, needs)));
    for (const callable of variants) edits.declareLocal(callable.field("body") ?? callable, name);
    return {
      read: () => name,
      declare: () => {
        for (const callable of variants)
          addParameter(edits, callable, `${name} ${this.instance.carrierType(callable)}`);
      },
    };
  }

  private receiveField(receiver: GoReceiver, needs: readonly Need[]): Received<string> {
    const { edits, project } = this;
    const { nameNode } = receiver;
    const struct = structOf(nameNode) ?? nameNode;
    const isSetOutside = project
      .creationsOf(nameNode)
      .sites.some(({ node }) => project.packageOf(node) !== project.packageOf(nameNode));
    const cased = (name: string): string => (isSetOutside ? upperCamel(name) : name);
    const taken = new Set(
      [nameNode, ...this.embeddersOf(nameNode)].flatMap((each) =>
        project.types.membersOf(each).map(({ text }) => text),
      ),
    );
    // A member promoted from another package's type cannot be listed, but shows where it is selected.
    const isSelected = (name: string): boolean =>
      project.types
        .methodsOf(nameNode)
        .some((method) =>
          project
            .tokensIn(method, name)
            .some(({ role, parent }) => role === "field" && project.types.namedTypeOf(parent?.parts[0]) === nameNode),
        );
    const field = cased(this.nameFor(needs, (name) => taken.has(cased(name)) || isSelected(cased(name))));
    this.fields.set(receiver, field);
    const tagKeys = new Set(
      fieldsOf(struct).flatMap(({ declaration }) => declaration.field("tag")?.text.match(/\w+(?=:")/g) ?? []),
    );
    const tag =
      isExported(field) && tagKeys.size > 0 ? ` \`${[...tagKeys].map((key) => `${key}:"-"`).join(" ")}\`` : "";
    const message = `This shows every field of ${receiver.name}, and will now show ${field} too. Check that this does no harm.`;
    for (const { span } of placesShowingFields(project, nameNode, isExported(field) && !tag))
      edits.cautions.push({ code: "field-shows", message, at: span });
    return {
      read: (site) => `${this.selfAt(site)}.${field}`,
      declare: () => edits.addField(struct, `${field} ${this.instance.carrierType(struct)}${tag}`),
    };
  }

  private embeddersOf(typeName: SyntaxNode): SyntaxNode[] {
    return this.project.names.referencesTo(typeName).flatMap(({ parent }) => {
      const isEmbedded = parent?.is("field_declaration") && !parent.field("name");
      return (isEmbedded ? parent?.enclosing("type_spec")?.field("name") : undefined) ?? [];
    });
  }

  private selfAt(site: SyntaxNode): string {
    const method = site.enclosing("method_declaration") ?? site;
    const name = receiverOf(method)?.name;
    if (!name || name.text === "_") return this.nameReceiver(method);
    if (localNamed(name.text, site) === name) return name.text;
    throw new Unspellable("hidden-name", site, `A local name hides the receiver ${name.text} here. Rename it first.`);
  }

  private readonly nameReceiver = memoize((method: SyntaxNode): string => {
    const { edits, project } = this;
    const type = project.types.ownerOfMethod(method) ?? method;
    const customary = project.types
      .methodsOf(type)
      .map((each) => receiverOf(each)?.name?.text)
      .find((each) => each && each !== "_");
    const name = freeName(customary ?? camelCase(type.text).charAt(0), (each) => isTakenIn(project, method, each, []));
    const receiver = receiverOf(method);
    if (receiver?.name) edits.replace(receiver.name, name);
    else if (receiver) edits.insert(method.file, receiver.declaration.start, `${name} `);
    return name;
  });
}
