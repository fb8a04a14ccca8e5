import { firstOf, reachable } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { type Parameter, parametersOf } from "./parameters";
import { bindingsIn } from "./scopes";
import {
  argumentsOf,
  calledName,
  decoratorsOf,
  expressionOf,
  isTarget,
  itemsOf,
  keywordIn,
  methodNamed,
  nameOf,
  statementsOf,
  withoutCall,
} from "./syntax";

/** A class of the workspace, or the dotted name of one outside it. */
export type Ancestor = SyntaxNode | string;

/** Bases that take no part in construction. */
const INERT_BASE = /^(object|abc\.ABC|typing(_extensions)?\.(Generic|Protocol))$/;

export function headerOf(type: SyntaxNode): SyntaxNode[] {
  return itemsOf(type.field("superclasses"));
}

export function basesWrittenIn(type: SyntaxNode): SyntaxNode[] {
  return headerOf(type).filter((item) => !item.is("keyword_argument"));
}

/** `Base` of `Base[T]`. */
export function withoutTypeArguments(node: SyntaxNode): SyntaxNode {
  return (node.is("subscript") && node.field("value")) || node;
}

export function isOwn(ancestor: Ancestor | undefined): ancestor is SyntaxNode {
  return typeof ancestor === "object";
}

export class Classes {
  constructor(private readonly project: PyProject) {}

  /** The class and its ancestors, in the order in which Python looks for a member. */
  readonly lineage = memoizeRecursive([], (type: SyntaxNode): Ancestor[] => {
    const { names } = this.project;
    const all = basesWrittenIn(type)
      .map(withoutTypeArguments)
      .flatMap((base) => {
        const own = names.classOf(base);
        return own && own !== type ? this.lineage(own) : [names.outsideName(base) ?? base.text];
      });
    return [type, ...all.filter((each, index) => all.lastIndexOf(each) === index)];
  });

  ownLineage(type: SyntaxNode): SyntaxNode[] {
    return this.lineage(type).filter(isOwn);
  }

  /** The ancestors outside the workspace that can have a say in construction. */
  outsideBases(type: SyntaxNode): string[] {
    return this.lineage(type).flatMap((each) => (isOwn(each) || INERT_BASE.test(each) ? [] : [each]));
  }

  readonly descendantsOf = memoize((type: SyntaxNode): SyntaxNode[] => {
    const children = (parent: SyntaxNode): SyntaxNode[] =>
      this.project.names.referencesTo(nameOf(parent)).flatMap((reference) => {
        const list = (reference.role === "value" && reference.parent?.is("subscript") ? reference.parent : reference)
          .parent;
        return list?.role === "superclasses" && list.parent ? [list.parent] : [];
      });
    return [...reachable([type], children)].slice(1);
  });

  /** Every class whose code can run on an instance of this one or of a subclass. */
  family(type: SyntaxNode): SyntaxNode[] {
    return [...new Set([type, ...this.descendantsOf(type)].flatMap((each) => this.ownLineage(each)))];
  }

  /** What a class body binds. `skipped` is 1 for `super()`. */
  member(type: SyntaxNode, name: string, skipped = 0): SyntaxNode | undefined {
    return firstOf(this.ownLineage(type).slice(skipped), (each) => bindingsIn(each).get(name)?.[0]);
  }

  method(type: SyntaxNode, name: string): SyntaxNode | undefined {
    return firstOf(this.ownLineage(type), (each) => methodNamed(each, name));
  }

  /** The `self.name` and `cls.name` that the class's methods assign. */
  readonly storesIn = memoize((type: SyntaxNode): SyntaxNode[] => {
    const { values } = this.project;
    return type.descendants("attribute").filter((attribute) => {
      const object = attribute.field("object");
      return object && isTarget(attribute) && (values.classOfSelf(object) ?? values.classNamedBy(object)) === type;
    });
  });

  dataclassDecorator(type: SyntaxNode): SyntaxNode | undefined {
    const { names } = this.project;
    return decoratorsOf(type).find((each) => names.outsideName(withoutCall(each)) === "dataclasses.dataclass");
  }

  hasOption(type: SyntaxNode, option: string, value = "True"): boolean {
    return keywordIn(argumentsOf(this.dataclassDecorator(type)), option)?.field("value")?.text === value;
  }

  /** Whether `@dataclass` writes its `__init__`. */
  hasGeneratedInit(type: SyntaxNode): boolean {
    const isDataclass = this.dataclassDecorator(type) !== undefined;
    return isDataclass && !methodNamed(type, "__init__") && !this.hasOption(type, "init", "False");
  }

  definesInit(ancestor: Ancestor): boolean {
    if (!isOwn(ancestor)) return !INERT_BASE.test(ancestor);
    return bindingsIn(ancestor).has("__init__") || this.hasGeneratedInit(ancestor);
  }

  /** The class whose `__init__` runs when this one is called. */
  initialiserOf(type: SyntaxNode): Ancestor | undefined {
    return this.lineage(type).find((each) => this.definesInit(each));
  }

  /** What calling the class takes; undefined where code outside the workspace decides. */
  parametersOf(type: SyntaxNode): Parameter[] | undefined {
    const owner = this.initialiserOf(type);
    if (!isOwn(owner)) return owner === undefined ? [] : undefined;
    const init = methodNamed(owner, "__init__");
    if (init || !this.hasGeneratedInit(owner)) return init && parametersOf(init);
    const dataclasses = this.ownLineage(owner).filter((each) => this.dataclassDecorator(each));
    const inOrder = dataclasses.toReversed().flatMap((each) => this.fieldsOf(each));
    const fields = [...new Map(inOrder.map((field) => [field.name.text, field])).values()];
    return [...fields.filter(({ kind }) => kind === "positional"), ...fields.filter(({ kind }) => kind === "keyword")];
  }

  /** The fields that a dataclass declares itself and that its `__init__` takes. */
  readonly fieldsOf = memoize((type: SyntaxNode): Parameter[] => {
    let isKeywordOnly = this.hasOption(type, "kw_only");
    return statementsOf(type).flatMap((node): Parameter[] => {
      const assignment = expressionOf(node);
      const [name, annotation, value] = ["left", "type", "right"].map((role) => assignment?.field(role));
      if (!name || !annotation || /\bClassVar\b/.test(annotation.text)) return [];
      const isMarker = /\bKW_ONLY$/.test(annotation.text);
      isKeywordOnly ||= isMarker;
      const options = calledName(value) === "field" ? argumentsOf(value) : undefined;
      const option = (key: string): string | undefined => keywordIn(options ?? [], key)?.field("value")?.text;
      if (isMarker || option("init") === "False") return [];
      const isRequired = options ? !option("default") && !option("default_factory") : !value;
      const kind = (option("kw_only") ?? (isKeywordOnly && "True")) === "True" ? "keyword" : "positional";
      return [{ name, node, kind, annotation, value, isRequired }];
    });
  });

  /** The nearest `metaclass=` in the lineage. */
  metaclassKeyword(type: SyntaxNode): SyntaxNode | undefined {
    return firstOf(this.ownLineage(type), (each) => keywordIn(headerOf(each), "metaclass"));
  }
}
