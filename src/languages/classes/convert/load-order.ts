import { runBy } from "../../../model/body";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { constantKey } from "../code/constants";
import { type ClassType, hasModifier, type Member } from "../code/declarations";
import { operandsOf } from "../code/syntax";
import type { ClassEdits } from "../edits";
import type { MemberList } from "./member-list";

/** Static initialisers run in source order: an eager instance must follow those that it reads, and precede those that fetch it. */
export class LoadOrder {
  private readonly initialisers: readonly Member[];
  /** The first static initialiser that needs the instance. */
  readonly firstFetcher: Member | undefined;

  constructor(
    private readonly edits: ClassEdits,
    private readonly list: MemberList,
    private readonly home: ClassType,
    private readonly fetches: readonly SyntaxNode[],
    removed: readonly SyntaxNode[],
  ) {
    this.initialisers = home.members.filter(
      (each) =>
        each.isStatic &&
        !removed.includes(each.node) &&
        !hasModifier(each, "const") &&
        (each.value ?? (each.kind === "initialiser" && operandsOf(each.body)[0])),
    );
    this.firstFetcher = this.initialisers.find(({ value, body }) => this.fetchesIn(value ?? body));
  }

  /** Whether a field at this place would do. */
  allows(place: SyntaxNode, buildsInstance: boolean): boolean {
    const isAfter = ({ node }: Member): boolean => node.file !== place.file || node.start > place.start;
    if (this.firstFetcher) return isAfter(this.firstFetcher) && !buildsInstance;
    return !buildsInstance || !this.initialisers.some((each) => isAfter(each) || this.runsLast(each));
  }

  add(slot: string, declaration: string, value: string): void {
    const { edits, list, initialisers, firstFetcher, home } = this;
    const last = initialisers.find((each) => this.runsLast(each));
    const isAway = (each: Member): boolean =>
      !list.kept.includes(each) &&
      !(each.value && constantKey(edits.project, each.value) && edits.project.dialect.id === "java");
    if (firstFetcher && firstFetcher !== last) {
      const before = list.kept.filter(({ node }) => node.end <= firstFetcher.node.start);
      list.addAfter(before.at(-1), `${declaration} = ${value};`, before.at(-1)?.kind !== "field");
    } else if (last || initialisers.some(isAway)) {
      list.addField(`${declaration};`);
      this.assignLast(`${slot} = ${value};`, last ?? home.members.find(({ kind }) => kind === "initialiser"));
    } else {
      const anchor = initialisers.at(-1);
      if (anchor) list.addAfter(anchor, `${declaration} = ${value};`, anchor.kind !== "field");
      else list.addField(`${declaration} = ${value};`);
    }
  }

  /** C#'s static constructor runs after the field initialisers of every part. */
  private runsLast({ kind }: Member): boolean {
    return kind === "initialiser" && this.edits.project.dialect.id === "csharp";
  }

  private assignLast(statement: string, initialiser: Member | undefined): void {
    const { edits, list, home } = this;
    const body = initialiser?.body;
    if (!body) {
      list.addMethod(edits.block(home.node, `static ${home.name}()`, [statement]));
      return;
    }
    const message = `${home.name} must be built at the end of this static constructor. Give it a plain block first, or choose the lazy style.`;
    if (!body.is("block") || body.descendants("return_statement").length > 0)
      throw new Unspellable("style-does-not-fit", body, message);
    const statements = operandsOf(body);
    const [fetcher, final] = [statements.find((each) => this.fetchesIn(each)), statements.at(-1)];
    if (fetcher) edits.insertBefore(fetcher, statement);
    else if (final) edits.insertAfter(final, statement);
    else edits.insertFirst(body, statement);
  }

  private fetchesIn(code: SyntaxNode | undefined): boolean {
    const { execution } = this.edits.project;
    if (!code || this.fetches.length === 0) return false;
    const [evaluated, run] = [execution.evaluatedIn(code), runBy([execution.evaluating(code)])];
    return this.fetches.some((node) => evaluated.includes(node) || run.has(execution.bodyOf(execution.unitOf(node))));
  }
}
