import { groupBy } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import type { InjectOptions } from "../../../model/request";
import type { SyntaxNode } from "../../tree/node";
import { chooseName, disappearsWith, type Need, type ReceiverPlan } from "../../tree/render-injection";
import { isOwn } from "../code/classes";
import { importHolding } from "../code/imports";
import { snakeCase } from "../code/naming";
import { parametersOf, requiredPositions } from "../code/parameters";
import { isVariable } from "../code/scopes";
import { argumentsOf, bodyOf, CLASS, keywordIn, lastName, methodNamed, valueGivenTo } from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import type { PyCall } from "./calls";
import { isSettledField } from "./holders";
import { type Placement, positionAmong, unpacksBefore } from "./signature";

export interface Field {
  readonly name: string;
  /** False where a base class, or a statement that the class has already, sets it. */
  readonly isNew: boolean;
}

/** The names and positions of the new parameters and fields. Classes that inherit from each other share theirs. */
export class Layout {
  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
    private readonly options: InjectOptions,
    private readonly edits: PyEdits,
    private readonly plans: ReadonlyMap<SyntaxNode, ReceiverPlan>,
    private readonly calls: ReadonlyMap<SyntaxNode, readonly PyCall[]>,
  ) {}

  /** The function that gains the parameter, if it exists yet. */
  callableOf(receiver: SyntaxNode): SyntaxNode | undefined {
    return receiver.is(CLASS) ? methodNamed(receiver, "__init__") : receiver;
  }

  /** The receiver whose parameter this one gets: itself, or the base class whose `__init__` it inherits. */
  holderOf(receiver: SyntaxNode): SyntaxNode {
    const { classes } = this.project;
    const parent = this.parentOf(receiver);
    const inherits =
      parent &&
      (!classes.definesInit(receiver) || (classes.hasGeneratedInit(receiver) && classes.hasGeneratedInit(parent)));
    return inherits ? this.holderOf(parent) : receiver;
  }

  readonly placementOf = memoize((holder: SyntaxNode): Placement => {
    const { classes } = this.project;
    const name = this.nameFor(this.topOf(holder));
    const calls = this.sharing(holder).flatMap((each) => this.calls.get(each) ?? []);
    if (this.options.asDefault) return { name, position: undefined };
    const parameters = holder.is(CLASS) ? (classes.parametersOf(holder) ?? []) : parametersOf(holder);
    if (!holder.is(CLASS) || !classes.hasGeneratedInit(holder))
      return { name, position: positionAmong(parameters, calls) };
    const position = requiredPositions(parameters);
    const own = classes.fieldsOf(holder);
    const followsDefault = parameters.some(
      (each) => !each.isRequired && each.kind === "positional" && !own.includes(each),
    );
    const isByKeyword =
      followsDefault || classes.hasOption(holder, "kw_only") || calls.some((call) => unpacksBefore(call, position));
    return { name, position: isByKeyword ? undefined : position };
  });

  /** Undefined where only `__init__` needs the instance. */
  readonly fieldOf = memoize((holder: SyntaxNode): Field | undefined => {
    const { classes } = this.project;
    const parent = this.parentOf(holder);
    const inherited = parent && this.fieldOf(this.holderOf(parent));
    if (inherited) return { name: inherited.name, isNew: false };
    const { name } = this.placementOf(holder);
    if (classes.hasGeneratedInit(holder)) return { name, isNew: true };
    const needs = this.sharing(holder).flatMap((each) => this.needsOf(each));
    const init = this.callableOf(holder);
    if (needs.every(({ node }) => init && bodyOf(init).holds(node))) return undefined;
    const isReusable = (store: SyntaxNode): boolean =>
      !this.options.supplier &&
      !lastName(store).startsWith("__") &&
      needs.some(({ use }) => use && use.node === valueGivenTo(store)) &&
      isSettledField(this.project, store);
    const existing = classes.storesIn(holder).find(isReusable);
    if (existing) return { name: lastName(existing), isNew: false };
    return { name: freeName(`_${name.replace(/^_+/, "")}`, (each) => this.isMember(holder, each)), isNew: true };
  });

  private needsOf(receiver: SyntaxNode): readonly Need[] {
    return this.plans.get(receiver)?.needs ?? [];
  }

  private sharing(holder: SyntaxNode): SyntaxNode[] {
    return [...this.plans.keys()].filter((each) => this.holderOf(each) === holder);
  }

  private readonly parentOf = memoize((receiver: SyntaxNode): SyntaxNode | undefined => {
    const { classes } = this.project;
    const ancestors = receiver.is(CLASS) ? classes.lineage(receiver).slice(1) : [];
    const isField = (each: SyntaxNode): boolean => classes.hasGeneratedInit(each) && classes.hasGeneratedInit(receiver);
    const next = ancestors.find((each) =>
      isOwn(each) ? this.plans.has(each) || (classes.definesInit(each) && !isField(each)) : classes.definesInit(each),
    );
    return isOwn(next) && this.plans.has(next) ? next : undefined;
  });

  private topOf(receiver: SyntaxNode): SyntaxNode {
    const parent = this.parentOf(receiver);
    return parent ? this.topOf(parent) : receiver;
  }

  private isMember(type: SyntaxNode, name: string): boolean {
    const { project } = this;
    const isOwnMember = (token: SyntaxNode): boolean =>
      token.role === "attribute"
        ? project.values.classOfSelf(token.parent?.field("object")) !== undefined
        : token.text === name && token.is("string_content");
    return project.classes
      .family(type)
      .some((each) => project.classes.member(each, name) || project.tokensIn(each, name).some(isOwnMember));
  }

  private readonly nameFor = memoize((top: SyntaxNode): string => {
    const { project, singleton, options } = this;
    const family = groupBy(this.plans.keys(), (each) => this.topOf(each)).get(top) ?? [];
    const needs = family.flatMap((each) => this.needsOf(each));
    const callables = family.flatMap((each) => this.callableOf(each) ?? []);
    const calls = family.flatMap((each) => this.calls.get(each) ?? []);
    const stays = (token: SyntaxNode): boolean => {
      const imported = importHolding(token);
      if (imported)
        return token === imported.local && !this.edits.isNeedless(imported, (each) => disappearsWith(needs, each));
      return isVariable(token) && !disappearsWith(needs, token);
    };
    // A default is fetched inside the function, where the parameter would hide the name that it is fetched by.
    const fetchedBy = options.asDefault
      ? [
          singleton.root.text,
          ...needs.flatMap(({ node }) =>
            node
              .descendants("identifier")
              .filter(isVariable)
              .map(({ text }) => text),
          ),
        ]
      : [];
    const isTaken = (name: string): boolean =>
      fetchedBy.includes(name) ||
      callables.some((callable) => project.tokensIn(callable, name).some(stays)) ||
      calls.some(({ node }) => keywordIn(argumentsOf(node), name)) ||
      family.some(
        (each) =>
          each.is(CLASS) &&
          (project.classes.parametersOf(each)?.some((parameter) => parameter.name.text === name) ||
            (project.classes.hasGeneratedInit(each) && this.isMember(each, name))),
      );
    const usual = `${options.supplier ? "get_" : ""}${snakeCase(singleton.name)}`;
    return chooseName(
      options.name,
      isTaken(usual) && !isTaken(`${usual}_instance`) ? `${usual}_instance` : usual,
      needs,
      isTaken,
    );
  });
}
