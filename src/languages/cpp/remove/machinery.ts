import { uniqueBy } from "../../../model/collections";
import { indentAt, indentRest } from "../../../model/layout";
import type { Reason, Span } from "../../../model/text";
import { spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppEdits } from "../edit/edits";
import { ordinaryConstructors } from "../inject/class-callers";
import type { CppProject } from "../project";
import type { CppSingleton, StaticVariable } from "../singletons/singleton";
import { isMadeFor } from "../singletons/uses";
import { bodyOf, declarationNamedBy, declarationsBy, isLocal, statementOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { lastName, NAMES, pathOf } from "../syntax/names";

/** Everything that makes a class a singleton, and its removal. */
export class Machinery {
  /** The functions that go. A template's stay, for the other classes that use it. */
  readonly functions: readonly CppFunction[];
  private readonly state: readonly StaticVariable[];
  /** Nested classes that only serve the slot, like a `Scope` or a `Registration`. */
  readonly nested: readonly CppClass[];

  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
  ) {
    const { slot, guards, locks, accessorFunctions, helpers, creators, destroyers, observers, type } = singleton;
    const isOnlyOurs = (lock: StaticVariable): boolean =>
      lock.mentions.every((mention) => project.functions.around(mention)?.kind !== "method");
    this.state = [slot, ...guards, ...locks.filter(isOnlyOurs)];
    this.functions = [
      ...accessorFunctions,
      ...helpers,
      ...creators,
      ...destroyers,
      ...observers,
      ...this.state.flatMap(({ holder }) => holder ?? []),
    ];
    const names = [...this.functions.map(({ name }) => name), slot.declaration.name.text];
    this.nested = project.classes
      .members(type)
      .flatMap(({ declaration }) => project.classes.of(declaration.node) ?? [])
      .filter((each) =>
        project.classes
          .methods(each)
          .every(({ kind, isDeleted }) => isDeleted || kind === "constructor" || kind === "destructor"),
      )
      .filter((each) =>
        this.codeOf(each).some((node) => names.some((name) => project.tokensIn(node, name).length > 0)),
      );
  }

  /** Code that needs what would go. `handled` are the places that the entry points take over. */
  obstacles(handled: readonly SyntaxNode[]): Reason[] {
    const { project, singleton } = this;
    const uses = project.singletons.usesOf(singleton);
    const going = [
      ...this.declarations(),
      ...this.registrations(),
      ...handled,
      ...uses.map(({ nameAt }) => project.nodeOf(nameAt)).filter((each) => each.is(...NAMES)),
    ];
    const stays = (at: Span): boolean =>
      !going.some((node) => node.holds(at)) &&
      !uses.some(({ nameAt }) => nameAt.file === at.file && nameAt.start === at.start);
    const ofState = singleton.isTemplated ? [] : this.state.flatMap(({ mentions }) => mentions);
    const ofNested = this.nested.flatMap(project.types.mentionsOf);
    const ofFunctions = this.functions.flatMap((each) =>
      project
        .occurrences(each.name)
        .filter(({ at, token }) => this.mayMean(each, at, token))
        .map(({ at }) => at),
    );
    const message = `This needs ${singleton.name}'s accessor or slot, other than to fetch the instance. Remove this code, or what calls it, first.`;
    const needed = [...ofState, ...ofNested, ...ofFunctions]
      .filter(stays)
      .map(({ file, start, end }) => ({ code: "still-needed", message, at: { file, start, end } }));
    return [...needed, ...project.unreadableMentions(singleton.name)];
  }

  remove(edits: CppEdits): void {
    const { project, singleton } = this;
    const { type } = singleton;
    const gone = [
      ...(singleton.isTemplated ? this.leaveTemplate(edits) : this.declarations()),
      ...this.emptiedDestructor(),
    ];
    for (const statement of this.registrations())
      if (!gone.some((node) => node.holds(statement))) edits.removeStatement(statement);
    const destructor = project.classes.destructor(type);
    const closed = [...ordinaryConstructors(project, type), ...(destructor ? [destructor] : [])]
      .filter(({ visibility, first }) => visibility !== "public" && !gone.some((node) => node.holds(first.node)))
      .map(({ first }) => first.node);
    const opened = closed
      .map((node) =>
        macroCallOf(node)
          ? node.text
          : edits
              .take(spanWithComments(statementOf(node)))
              .replaceAll(`\n${indentAt(node.source.text, node.start)}`, "\n"),
      )
      .join("\n");
    const members = project.classes.members(type);
    const place = opened
      ? gone.find(
          (node) =>
            !macroCallOf(node) &&
            members.some(({ declaration, visibility }) => declaration.node === node && visibility === "public"),
        )
      : undefined;
    if (place)
      edits.replace(spanWithComments(statementOf(place)), indentRest(opened, indentAt(place.source.text, place.start)));
    const removed = [...gone, ...closed]
      .filter((node) => node !== place)
      .map((node) => macroCallOf(node) ?? statementOf(node));
    const emptied = this.emptiedLabels(removed);
    for (const node of [...new Set([...removed, ...emptied])].sort((a, b) => a.start - b.start)) {
      if (node.is("access_specifier"))
        edits.removeLines({ ...node.span, end: node.source.text.indexOf(":", node.end) + 1 });
      else edits.removeWhole(node);
    }
    const label = type.body.parts.find((part) => part.text === "public" && !emptied.includes(part));
    const first = label && type.body.parts.find((part) => part.start > label.start && !removed.includes(part));
    if (opened && !place) {
      if (first && !first.is("access_specifier")) edits.insertBefore(first, opened, true);
      else edits.addSection(type, "public", opened);
    }
  }

  private codeOf(type: CppClass): SyntaxNode[] {
    return [
      type.node,
      ...this.project.classes
        .methods(type)
        .flatMap(({ definitions }) => definitions.filter((each) => !type.node.holds(each))),
    ];
  }

  /** Outermost only. */
  private declarations(): SyntaxNode[] {
    const { project, singleton } = this;
    const variables = this.state.flatMap(({ declarations }) => declarations.filter((each) => !isLocal(each)));
    const members = project.classes.members(singleton.type).map(({ declaration }) => declaration);
    const ofNested = members.filter(
      (each) =>
        each.kind === "variable" && this.nested.some((type) => type === project.types.ofDeclaration(each)?.type),
    );
    const outside =
      this.nested.length === 0
        ? []
        : project
            .filesMentioning(singleton.name)
            .flatMap((file) => ofNested.flatMap(({ name }) => project.names.declaredIn(file).get(name.text) ?? []))
            .filter((each) => project.names.scopeOf(each) === singleton.type);
    const nodes = [
      ...[...this.functions.flatMap(({ declarations }) => declarations), ...variables, ...ofNested, ...outside].map(
        ({ node }) => node,
      ),
      ...this.nested.flatMap((each) => this.codeOf(each)),
    ];
    return [...new Set(nodes)];
  }

  /** The statements with which constructors and the destructor keep the slot, and the locals that only they read. */
  private registrations(): SyntaxNode[] {
    const { project, singleton } = this;
    const statements = this.state
      .flatMap(({ mentions }) => mentions)
      .flatMap((mention) => {
        const around = project.functions.around(mention);
        const isOwn =
          around?.owner === singleton.type && (around.kind === "constructor" || around.kind === "destructor");
        const statement = isOwn
          ? mention.ancestry().find(({ parent }) => around.definitions.some((each) => bodyOf(each) === parent))
          : undefined;
        const doesMore = statement
          ?.descendants("identifier")
          .some(
            (name) =>
              project.functions.namedBy(name).some((each) => !this.functions.includes(each)) &&
              !name.enclosing("throw_statement"),
          );
        return statement && !doesMore ? [statement] : [];
      });
    const locals = statements
      .flatMap((each) => each.descendants("identifier"))
      .flatMap((name) => project.names.variableOf(name) ?? []);
    const unused = locals.filter(
      (local) =>
        isLocal(local) &&
        local.node.is("declaration") &&
        project.singletons.statics
          .mentionsOf([local])
          .every((mention) => statements.some((each) => each.holds(mention))),
    );
    return uniqueBy(
      [...unused.map(({ node }) => node).filter((node) => !statements.some((each) => each.holds(node))), ...statements],
      (node) => node,
    );
  }

  private emptiedDestructor(): SyntaxNode[] {
    const destructor = this.project.classes.destructor(this.singleton.type);
    const statements = destructor?.definitions.flatMap((each) => bodyOf(each)?.parts ?? []) ?? [];
    const registrations = this.registrations();
    const isEmptied = statements.length > 0 && statements.every((each) => registrations.includes(each));
    // One in a source file may be there so that a member's type is complete.
    const isNeeded =
      !destructor ||
      /\b(virtual|override)\b/.test(destructor.first.node.text) ||
      this.singleton.type.body.text.includes("unique_ptr");
    return isEmptied && !isNeeded ? destructor.declarations.map(({ node }) => node) : [];
  }

  /** Takes the template out of the bases, and gives the friend declarations that named it. */
  private leaveTemplate(edits: CppEdits): SyntaxNode[] {
    const { project, singleton } = this;
    const { type, accessor } = singleton;
    const clause = type.node.child("base_class_clause");
    const bases = project.classes.bases(type);
    const index = bases.findIndex((base) => base.type === accessor?.owner);
    const [previous, own, next] = [bases[index - 1], bases[index], bases[index + 1]];
    const { file, text } = type.node.source;
    if (own && clause) {
      const start = previous
        ? previous.node.end
        : next
          ? clause.start + 1
          : text.slice(0, clause.start).trimEnd().length;
      edits.replace({ file, start, end: next && !previous ? text.indexOf(",", own.node.end) + 1 : own.node.end }, "");
    }
    return type.body.parts.filter(
      (part) =>
        part.is("friend_declaration") &&
        project.tokensIn(part, accessor?.owner?.name ?? singleton.accessorName).length > 0,
    );
  }

  private emptiedLabels(removed: readonly SyntaxNode[]): SyntaxNode[] {
    const { parts } = this.singleton.type.body;
    return parts.filter((label, index) => {
      const end = parts.findIndex((part, at) => at > index && part.is("access_specifier"));
      const section = parts.slice(index + 1, end < 0 ? undefined : end);
      return label.is("access_specifier") && section.length > 0 && section.every((part) => removed.includes(part));
    });
  }

  private mayMean(callee: CppFunction, at: Span, token: SyntaxNode | undefined): boolean {
    const { project, singleton } = this;
    if (!token) {
      const macro = project.macroAt(at);
      const qualifier = /(\w+)>?\s*::\s*$/.exec(project.code(at.file).slice(Math.max(0, at.start - 80), at.start))?.[1];
      const isGeneric = macro?.parameters?.includes(qualifier ?? "") && !singleton.macro?.text.startsWith(macro.name);
      const isGiven = (name: string): boolean =>
        project
          .filesMentioning(name)
          .some((file) => new RegExp(`\\b${name}\\s*\\([^)]*\\b${singleton.name}\\b`).test(project.code(file)));
      return (
        qualifier === singleton.name ||
        (isGeneric === true && macro !== undefined && isGiven(macro.name)) ||
        (!callee.owner && !qualifier)
      );
    }
    if (declarationNamedBy(token)?.kind === "function") return false;
    if (project.functions.namedBy(token).includes(callee))
      return !singleton.isTemplated || isMadeFor(project, token, singleton.type);
    // `T::instance()` in a template that is given this class.
    const qualifier = lastName(pathOf(token).qualifiers.at(-1));
    const [parameter] = qualifier ? project.names.resolve(qualifier) : [];
    const template =
      parameter?.kind === "type-parameter" ? parameter.node.enclosing("template_declaration") : undefined;
    const name = template && declarationsBy(template)[0]?.name.text;
    return (
      name !== undefined &&
      project.types
        .mentionsOf(singleton.type)
        .some((each) => each.enclosing("template_argument_list")?.parent?.field("name")?.text === name)
    );
  }
}
