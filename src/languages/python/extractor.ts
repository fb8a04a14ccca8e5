import { uniqueBy } from "../../model/collections";
import type { Extractor, Member, TypedCarrier } from "../../model/extraction";
import { once } from "../../model/memo";
import type { Rendering } from "../../model/outcome";
import type { Reason, Span } from "../../model/text";
import type { SyntaxNode } from "../tree/node";
import { isSpecial, MUTATING, READING } from "./code/naming";
import { argumentFor, parametersOf } from "./code/parameters";
import { bindingsIn, bindingsOf, homeOf, isVariable } from "./code/scopes";
import {
  attributeOn,
  calledName,
  callTaking,
  decorated,
  decoratorsOf,
  FUNCTION,
  functionAround,
  hasDecorator,
  isTarget,
  lastName,
  methodsOf,
  nameOf,
  reason,
} from "./code/syntax";
import { PyEdits } from "./edit/edits";
import { written } from "./edit/hints";
import { suite } from "./edit/layout";
import { Stubs } from "./edit/stubs";
import type { PyProject } from "./project";
import type { PySingleton } from "./recognition/singleton";

interface PyMember extends Member {
  /** The methods of that name, as a property has several; or the attribute's first assignment. */
  readonly nodes: readonly SyntaxNode[];
}

interface PyCarrier extends TypedCarrier {
  /** The class's name in the annotation, or the string that holds it. */
  readonly mention: SyntaxNode;
}

/** The special methods that syntax calls on an object, by the node around it. */
const SPECIALS: Readonly<Record<string, RegExp>> = {
  with_item: /^__a?(enter|exit)__$/,
  as_pattern: /^__a?(enter|exit)__$/,
  subscript: /^__[gs]etitem__$/,
  for_statement: /^__iter__$/,
  for_in_clause: /^__iter__$/,
  comparison_operator: /^__contains__$/,
  call: /^__call__$/,
};

/** The interface is a `typing.Protocol`, so neither the class nor a fake has to name it. */
export class PyExtractor implements Extractor<PyMember, PyCarrier> {
  private readonly type: SyntaxNode;

  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
  ) {
    this.type = singleton.type?.node ?? singleton.root;
  }

  usualName(): string {
    return `${this.singleton.name.replace(/^_+/, "")}Protocol`;
  }

  obstacle(): Reason | undefined {
    const { name, type, at } = this.singleton;
    if (type && !homeOf(nameOf(type.node)).parent) return undefined;
    return reason(
      "foreign-class",
      at,
      `${name} is not a top-level class of this workspace. Wrap it in one, or write the protocol by hand.`,
    );
  }

  clash(name: string): Span | undefined {
    return bindingsIn(this.type.root).get(name)?.[0]?.span;
  }

  members(): PyMember[] {
    const { classes, values } = this.project;
    const declared = classes.ownLineage(this.type).flatMap((owner) =>
      [
        ...classes
          .storesIn(owner)
          .filter((store) => values.classOfSelf(store.field("object")))
          .map((store) => ({ name: lastName(store), nodes: [store] })),
        ...[...bindingsIn(owner)].map(([name, [binding]]) => {
          const methods = methodsOf(owner).filter((each) => nameOf(each).text === name);
          return { name, nodes: methods.length > 0 || !binding ? methods : [binding] };
        }),
      ].sort((a, b) => Number(!a.nodes[0]?.is(FUNCTION)) - Number(!b.nodes[0]?.is(FUNCTION))),
    );
    return uniqueBy(declared, ({ name }) => name)
      .filter(({ name }) => name !== this.singleton.member && (!name.startsWith("_") || isSpecial(name)))
      .map((member) => ({ ...member, isUsed: () => this.isUsed(member.name) }));
  }

  carriers(): PyCarrier[] {
    const { project, type } = this;
    const strings = project
      .tokensNamed(nameOf(type).text)
      .flatMap((token) => (token.is("string_content") ? (token.parent ?? []) : []));
    return [...project.names.referencesTo(nameOf(type)), ...strings].flatMap((mention) => {
      const annotation = mention.ancestry().findLast((each) => each.role === "type");
      const name = annotation?.parent?.parts[0];
      const isCarrier = name && (!isTarget(name) || name.is("attribute") || homeOf(name).is("class_definition"));
      if (!name || !isCarrier || type.holds(mention) || project.values.classInAnnotation(annotation) !== type)
        return [];
      return [{ name: lastName(name), at: name.span, mention, pinned: this.pinOf(name, []) }];
    });
  }

  carriersReaching(): PyCarrier[] {
    // Verification only parses, so whatever needs the class has been pinned beforehand.
    return [];
  }

  render(name: string, members: readonly PyMember[], retyped: readonly PyCarrier[]): Rendering {
    const { project, type } = this;
    const edits = new PyEdits(project);
    const stubs = new Stubs(project, type);
    const nodes = members.flatMap((member) => member.nodes);
    const attributes = nodes
      .filter((each) => !each.is(FUNCTION))
      .map((each) => `${lastName(each)}: ${stubs.typeOfAttribute(edits, each)}`);
    const methods = nodes.filter((each) => each.is(FUNCTION)).map((each) => stubs.stubOf(each));
    const body = [attributes.join("\n"), ...methods].filter(Boolean).join("\n\n");
    edits.before(
      decorated(type),
      suite(`class ${name}(${edits.importer.fromLibrary("typing", "Protocol", type)})`, body),
      2,
    );
    for (const { mention } of retyped) {
      const hint = edits.importer.spellType(nameOf(type), mention, name);
      const exists = hint.exists && (mention.file !== type.file || mention.start > type.start);
      const quotedPath = new RegExp(`[\\w.]*\\b${nameOf(type).text}\\b`);
      edits.rewrite(
        mention,
        mention.is("string") ? mention.text.replace(quotedPath, hint.text) : written({ ...hint, exists }, mention),
      );
    }
    return { edits: edits.finish(), cautions: [], refusals: [], dependents: [] };
  }

  private readonly uses = once(() => new Set(this.project.usesOf(this.singleton).map(({ node }) => node)));

  private isInstance(node: SyntaxNode | undefined): boolean {
    return node !== undefined && (this.uses().has(node) || this.project.values.classOf(node) === this.type);
  }

  private isUsed(name: string): boolean {
    const { project, type } = this;
    const isOutside = (node: SyntaxNode): boolean =>
      !project.isTest(node.file) && !project.classes.ownLineage(type).some((each) => each.holds(node));
    if (isSpecial(name)) {
      const trees = new Set([...this.uses(), ...project.names.referencesTo(nameOf(type))].map(({ root }) => root));
      const objects = [...trees].flatMap((tree) => tree.descendants("identifier", "attribute", "call"));
      const calls = ({ parent }: SyntaxNode): boolean =>
        name === "__len__" ? calledName(parent?.parent) === "len" : (SPECIALS[parent?.type ?? ""]?.test(name) ?? false);
      return objects.some((each) => calls(each) && isOutside(each) && this.isInstance(each));
    }
    return project.tokensNamed(name).some((token) => {
      const object = token.role === "attribute" && isOutside(token) ? token.parent?.field("object") : undefined;
      if (!object || this.isInstance(object)) return object !== undefined;
      // Without hints, an object of no known class counts unless the name is one that strings and containers have too.
      const isUnknown =
        !project.values.classOf(object) && !project.values.classNamedBy(object) && !project.names.outsideName(object);
      return (
        isUnknown &&
        (lastName(object).includes(this.singleton.name.toLowerCase()) || !(READING.test(name) || MUTATING.test(name)))
      );
    });
  }

  private pinOf(name: SyntaxNode, seen: readonly SyntaxNode[]): Reason | undefined {
    const { project, type, singleton } = this;
    const pin = (at: SyntaxNode, why: string): Reason =>
      reason("needs-class", at, `${lastName(name)} stays a ${singleton.name}, because ${why}.`);
    const callable = name.enclosing(FUNCTION);
    const owner = name.enclosing("class_definition");
    const isRead = isTarget(name)
      ? !callable && owner && project.classes.outsideBases(owner).length > 0
      : callable &&
        decoratorsOf(callable).length > 0 &&
        !hasDecorator(callable, /^(staticmethod|classmethod|setter|contextmanager|abstractmethod)$/);
    if (isRead) return pin(name, "a library may read this annotation as the program runs");
    const stored = (mention: SyntaxNode): SyntaxNode[] =>
      mention.role === "right" && mention.parent?.field("left")?.is("attribute")
        ? this.readsOf(mention.parent.field("left") as SyntaxNode)
        : [];
    for (const read of this.readsOf(name).flatMap((each) => [each, ...stored(each)])) {
      const member = lastName(attributeOn(read));
      if (member && (member === singleton.member || (member.startsWith("_") && !isSpecial(member))))
        return pin(read, `this uses ${member}, which is not a part of the interface`);
      if (
        read.parent?.is("return_statement") &&
        project.values.classInAnnotation(functionAround(read)?.field("return_type")) === type
      )
        return pin(read, "this returns it as one");
      const call = callTaking(read);
      const callee = project.names.functionOf(call?.field("function"));
      const parameters = callee ? parametersOf(callee) : [];
      const next =
        call &&
        parameters.find(
          (each) =>
            argumentFor(call, parameters, each, 0) === read &&
            project.values.classInAnnotation(each.annotation) === type,
        );
      if (next && !seen.includes(next.name) && (type.holds(next.name) || this.pinOf(next.name, [...seen, name])))
        return pin(read, "this passes it to code that needs the class");
    }
    return undefined;
  }

  private readsOf(name: SyntaxNode): SyntaxNode[] {
    const owner = name.enclosing("class_definition");
    if (isTarget(name) && owner)
      return owner
        .descendants("attribute")
        .filter((each) => lastName(each) === lastName(name) && this.project.values.classOfSelf(each.field("object")));
    return this.project
      .tokensIn(name.enclosing(FUNCTION) ?? name, name.text)
      .filter((each) => isVariable(each) && bindingsOf(each).includes(name));
  }
}
