import { firstOf, isDefined, uniqueBy } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import { bySourceOrder } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { basesWrittenIn, headerOf, withoutTypeArguments } from "../code/classes";
import { isSpecial } from "../code/naming";
import { methodKind, parametersOf } from "../code/parameters";
import {
  bodyOf,
  CLASS,
  codeOf,
  decoratorsOf,
  FUNCTION,
  hasDecorator,
  keywordIn,
  methodsOf,
  nameOf,
  ownNodes,
  runsAtLoad,
  undecorated,
  withoutCall,
} from "../code/syntax";
import type { PyProject } from "../project";
import { type Anatomy, anatomyOf } from "./anatomy";
import { describe, type Finding } from "./describe";
import type { PySingleton } from "./singleton";
import { accessorMentions, useThrough } from "./uses";
import { findAttributes, findVariables } from "./variables";

/** Text that every form has in some file, so that other files need no parsing. */
const HINT =
  /\b(cls|[A-Z]\w*|__class__)\.\w+\s*(:[^=\n]+)?=[^=]|\[cls\]|^\s*global\s|__new__|metaclass\s*=|^@.*cache\b|^@.*\r?\nclass\s/m;
const VARIABLE_HINT =
  /^\w+\s*(:[^=\n]+)?=\s*(?!(re|os|logging|typing|threading)\.|(TypeVar|Path|object|set|dict|frozenset)\()[\w.]+\(/m;
const CACHE = /^functools\.(lru_)?cache$/;

export function findSingletons(project: PyProject): PySingleton[] {
  const trees = project.ownFiles().flatMap((file) => (isWorthParsing(project, file) ? (project.tree(file) ?? []) : []));
  const recogniser = new Recogniser(project);
  const provided = trees
    .flatMap((tree) => [
      ...tree.descendants(CLASS).flatMap((type) => recogniser.providedBy(type)),
      ...codeOf(tree).flatMap((statement) => recogniser.inFunction(undecorated(statement)) ?? []),
    ])
    .flatMap((finding) => describe(project, finding) ?? []);
  const taken = new Set(provided.map(({ type }) => type?.node));
  const held = [...findVariables(project, trees), ...findAttributes(project, trees)]
    .flatMap((finding) => describe(project, finding) ?? [])
    .filter(({ type }) => !taken.has(type?.node));
  // A function that builds a class which is a singleton by itself only wraps a use.
  const own = new Set(provided.filter(({ root, type }) => root.parent === type?.node).map(({ type }) => type?.node));
  const all = [...provided.filter(({ root, type }) => root.parent === type?.node || !own.has(type?.node)), ...held];
  return uniqueBy(all, ({ root, type }) => (root.parent === type?.node ? root : {})).sort((a, b) =>
    bySourceOrder(a.at, b.at),
  );
}

function isWorthParsing(project: PyProject, file: string): boolean {
  const text = project.workspace.read(file) ?? "";
  return HINT.test(text) || (!project.isTest(file) && VARIABLE_HINT.test(text));
}

class Recogniser {
  constructor(private readonly project: PyProject) {}

  private readonly anatomyOf = memoize(
    (accessor: SyntaxNode | undefined): Anatomy | undefined => accessor && anatomyOf(this.project, accessor),
  );

  /** The class itself, and the subclasses that inherit its way of providing an instance. */
  providedBy(type: SyntaxNode): Finding[] {
    const inMethods = methodsOf(type).flatMap((method) => this.inMethod(type, method) ?? []);
    const lazyFirst = inMethods.sort(
      (a, b) => Number(!a.anatomy?.building.length) - Number(!b.anatomy?.building.length),
    );
    const findings = [this.byDecorator(type), this.byMetaclass(type), ...lazyFirst].filter(isDefined);
    return findings.flatMap((finding) => this.withHeirs(type, finding));
  }

  inFunction(accessor: SyntaxNode): Finding | undefined {
    if (!accessor.is(FUNCTION)) return undefined;
    const access = { root: nameOf(accessor), member: undefined, isCalled: true };
    const cached = this.cachedIn(accessor);
    if (cached) return { ...access, ...cached };
    const anatomy = this.anatomyOf(accessor);
    return anatomy && { ...access, style: "function", anatomy, creation: anatomy.creation };
  }

  private cachedIn(accessor: SyntaxNode): Pick<Finding, "style" | "creation" | "marker"> | undefined {
    const marker = this.cacheOn(accessor);
    const [result, ...others] =
      marker && parametersOf(accessor).length === 0 ? ownNodes(accessor, "return_statement") : [];
    return result && others.length === 0 ? { style: "cached", creation: result.parts[0], marker } : undefined;
  }

  private cacheOn(definition: SyntaxNode): SyntaxNode | undefined {
    return decoratorsOf(definition).find((each) => CACHE.test(this.project.names.outsideName(withoutCall(each)) ?? ""));
  }

  private inMethod(type: SyntaxNode, method: SyntaxNode): Finding | undefined {
    const name = nameOf(method).text;
    if (methodKind(method) === "instance" || (isSpecial(name) && name !== "__new__")) return undefined;
    const access = { root: nameOf(type), member: name, isCalled: !hasDecorator(method, /property$/) };
    const cached = this.cachedIn(method);
    if (cached) return { ...access, ...cached };
    const anatomy = this.anatomyOf(method);
    if (!anatomy) return undefined;
    if (name !== "__new__") return { ...access, style: "classmethod", anatomy, creation: anatomy.creation };
    return { ...access, member: undefined, style: "new", anatomy, creation: anatomy.creation, type };
  }

  private byMetaclass(type: SyntaxNode): Finding | undefined {
    const { names, classes } = this.project;
    const marker = keywordIn(headerOf(type), "metaclass");
    const metaclass = names.classOf(marker?.field("value"));
    const anatomy = this.anatomyOf(metaclass && classes.method(metaclass, "__call__"));
    return (
      anatomy && { root: nameOf(type), member: undefined, isCalled: true, style: "metaclass", anatomy, marker, type }
    );
  }

  private byDecorator(type: SyntaxNode): Finding | undefined {
    const { names, classes } = this.project;
    const finding = { root: nameOf(type), member: undefined, isCalled: true, style: "decorator" as const, type };
    const cache = this.cacheOn(type);
    if (cache) return classes.parametersOf(type)?.length === 0 ? { ...finding, marker: cache } : undefined;
    return firstOf(decoratorsOf(type), (marker) => {
      const decorator = names.functionOf(withoutCall(marker)) ?? names.classOf(marker);
      const inner = decorator ? bodyOf(decorator).descendants(FUNCTION) : [];
      const anatomy = inner.map(this.anatomyOf).find((each) => each && each.building.length > 0);
      if (!decorator || !anatomy) return undefined;
      const name = nameOf(anatomy.accessor).text;
      // A function that the decorator attaches to the class, or a method of a decorator that is a class.
      const attached = new RegExp(`\\.(\\w+)\\s*=\\s*(\\w+\\()?${name}\\b`).exec(decorator.text)?.[1];
      const member = decorator.is(CLASS) ? name : attached;
      const isCalled = !hasDecorator(anatomy.accessor, /property$/);
      return { ...finding, member: member && !isSpecial(member) ? member : undefined, isCalled, anatomy, marker };
    });
  }

  private withHeirs(type: SyntaxNode, finding: Finding): Finding[] {
    const { project } = this;
    const { names, classes, values } = project;
    const { style, anatomy, member } = finding;
    const callee = anatomy?.creation.field("function");
    const buildsCaller = callee && values.runTimeClass(callee.field("object") ?? callee);
    const isInherited =
      style === "new" ||
      (style === "classmethod" && buildsCaller) ||
      (style === "metaclass" && !anatomy?.accessor.text.includes(".__bases__"));
    const heirs = isInherited && runsAtLoad(type) ? classes.descendantsOf(type) : [];
    const isUsed = (each: Finding): boolean =>
      accessorMentions(project, each).some((mention) => useThrough(mention, each));
    const isOnlyBase = heirs.length > 0 && isBareBase(type, anatomy);
    const inherited = heirs
      .filter((heir) => style === "metaclass" || classes.method(heir, member ?? "__new__") === anatomy?.accessor)
      .map((heir): Finding => {
        const marker = basesWrittenIn(heir).find((base) => {
          const parent = names.classOf(withoutTypeArguments(base));
          return parent && classes.ownLineage(parent).includes(type);
        });
        return { ...finding, root: nameOf(heir), type: heir, creation: undefined, marker };
      });
    return [
      ...(isOnlyBase && !isUsed(finding) ? [] : [finding]),
      ...inherited.filter((each) => isOnlyBase || isUsed(each)),
    ];
  }
}

/** A class that does nothing but make its subclasses singletons. */
export function isBareBase(type: SyntaxNode, anatomy: Anatomy | undefined): boolean {
  return methodsOf(type).every(
    (method) => anatomy && (method === anatomy.accessor || method.text.includes(anatomy.slot.name)),
  );
}
