import { groupBy } from "../../../model/collections";
import type { Extractor, Member } from "../../../model/extraction";
import { indentAt } from "../../../model/layout";
import { once } from "../../../model/memo";
import type { Rendering } from "../../../model/outcome";
import type { Reason, Span } from "../../../model/text";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import { accepts } from "../analysis/overloads";
import { ClassWriter } from "../convert/class-writer";
import { parametersLike } from "../convert/parameters";
import { rendered } from "../convert/rendered";
import { block, layOut } from "../convert/spelling";
import { isVirtual } from "../convert/traits";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { declarationNamedBy, signatureOf } from "../syntax/declarations";
import { argumentsOf, callNamedBy, namespaceOf, pathOf } from "../syntax/names";
import { Carriers, type CppCarrier } from "./carriers";
import { headOf, type Method, methodsFor, typeStatement } from "./members";

interface CppMember extends Member, Method {
  /** The overloads that something calls. */
  called(): readonly CppFunction[];
}

export class CppExtractor implements Extractor<CppMember, CppCarrier> {
  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
  ) {}

  usualName(): string {
    const { name } = this.singleton;
    const count = (pattern: RegExp): number =>
      this.project.files().reduce((sum, file) => sum + (this.project.code(file).match(pattern)?.length ?? 0), 0);
    return count(/\b(class|struct) \w+Interface\s*[:{]/g) > count(/\b(class|struct) I[A-Z][a-z]\w*\s*[:{]/g)
      ? `${name}Interface`
      : `I${name}`;
  }

  obstacle(): Reason | undefined {
    const { type, name, at } = this.singleton;
    if (!type.isTemplate && !this.project.classes.outer(type)) return undefined;
    return {
      code: "out-of-reach",
      message: `${name} is a template or is nested in another class, so its interface could not be named everywhere. Make it a plain class first.`,
      at,
    };
  }

  clash(name: string): Span | undefined {
    const { project } = this;
    const { type } = this.singleton;
    const home = namespaceOf(type.node);
    const declared = project
      .tokensNamed(name)
      .find(
        (token) =>
          declarationNamedBy(token) &&
          (namespaceOf(token) === home || project.includes.visibleFrom(token.file).has(type.node.file)),
      );
    return declared?.span ?? project.macros().named(name)[0]?.at;
  }

  readonly members = once((): CppMember[] =>
    methodsFor(this.project, this.singleton.type).map((method) => {
      const called = once(() => this.calledAmong(method));
      return { ...method, called, isUsed: () => called().length > 0 };
    }),
  );

  carriers(): CppCarrier[] {
    const offers = (name: string): boolean => this.members().some((member) => member.name === name && member.isUsed());
    return new Carriers(this.project, this.singleton.type, offers).find();
  }

  /** Carriers are pinned beforehand, as verification sees no types. */
  carriersReaching(): CppCarrier[] {
    return [];
  }

  render(name: string, members: readonly CppMember[], retyped: readonly CppCarrier[]): Rendering {
    const { project } = this;
    const { type } = this.singleton;
    return rendered(project, (edits) => {
      const writer = new ClassWriter(project, edits, type);
      const methods = members.flatMap((member) => member.called());
      const moved = [...new Set(members.flatMap(({ types }) => types.map(typeStatement)))].sort(
        (a, b) => a.start - b.start,
      );
      const types = moved.map((each) =>
        edits
          .take({ ...spanWithComments(each), end: endWithComment(each) })
          .replaceAll(`\n${indentAt(each.source.text, each.start)}`, "\n"),
      );
      for (const statement of moved) writer.remove(statement);
      writer.addAbove(this.declaration(edits, name, types, methods));
      writer.addBase(name);
      for (const method of methods) this.implement(writer, method);
      this.retype(edits, name, retyped);
      writer.write();
      return { cautions: this.hiddenBySubclasses(methods) };
    });
  }

  private calledAmong({ name, overloads }: Method): CppFunction[] {
    const { project } = this;
    const { type } = this.singleton;
    const family = project.classes.family(type);
    const called = project.occurrences(name).flatMap(({ at, token }) => {
      if (project.isTest(at.file)) return [];
      if (!token) return project.macroAt(at)?.body.includes(type.name) ? overloads : [];
      const { object } = pathOf(token);
      const receiver = object && project.types.ofExpression(object)?.type;
      if (!receiver || !family.includes(receiver) || project.classes.around(token) === type) return [];
      const call = callNamedBy(token);
      return overloads.filter((each) => !call || accepts(each, argumentsOf(call).length));
    });
    return overloads.filter((each) => called.includes(each));
  }

  private declaration(
    edits: CppEdits,
    name: string,
    types: readonly string[],
    methods: readonly CppFunction[],
  ): string {
    const { project } = this;
    const { type } = this.singleton;
    const { file, source, children, start } = type.node;
    const keyword = children[0] ?? type.node;
    const exported = source.text.slice(keyword.end, type.at.start).trim();
    const label = edits.styleOf(file).indentsOf(type).label.slice(indentAt(source.text, start).length);
    const members = [
      ...types.flatMap((each) => [each, ""]),
      `virtual ~${name}() = default;`,
      "",
      ...methods.map((each) => `virtual ${headOf(each)} = 0;`),
    ];
    const [head = "", ...rest] = block(`class ${exported ? `${exported} ` : ""}${name}`, members, ";");
    const isNamed = new RegExp(`\\b${type.name}\\b`).test(members.join());
    return layOut(project, edits, file, [
      ...(isNamed ? [`${keyword.text} ${type.name};`, ""] : []),
      head,
      `${label}public:`,
      ...rest,
    ]);
  }

  private implement(writer: ClassWriter, method: CppFunction): void {
    const { type } = this.singleton;
    const signature = signatureOf(method.first);
    if (method.owner && method.owner !== type) {
      const base = writer.edits.spell(method.owner, type.node);
      const overloads = this.project.classes.methods(method.owner, method.name);
      // One overload in the class would hide the base's others.
      if (
        overloads.length > 1 &&
        overloads.find((each) => this.members().some((member) => member.called().includes(each))) === method
      )
        writer.add("public", [`using ${base}::${method.name};`]);
      writer.add("public", [
        `${headOf(method, true)} override { return ${base}::${method.name}(${parametersLike(method).passed}); }`,
      ]);
    } else if (signature && !signature.child("virtual_specifier"))
      writer.edits.insert(signature.file, signature.end, " override");
  }

  private retype(edits: CppEdits, name: string, retyped: readonly CppCarrier[]): void {
    const { project } = this;
    const { type } = this.singleton;
    const home = type.node.file;
    const path = project.classes.pathOf(type);
    const tokens = retyped.flatMap((carrier) => carrier.tokens);
    for (const token of tokens) {
      const isQualified = pathOf(token).qualifiers.length > 0;
      const isImported =
        !isQualified &&
        (project.names.declaredIn(token.file).get(type.name) ?? []).some(({ kind }) => kind === "using");
      if (token.text === type.name && !isImported) edits.replace(token, name);
      else edits.replace(pathOf(token).whole, path.slice(0, -type.name.length) + name);
    }
    for (const [file, inFile] of groupBy(tokens, (token) => token.file)) {
      const first = inFile.reduce((a, b) => (a.start < b.start ? a : b));
      const isIncluded =
        file === home
          ? first.start > type.node.start
          : project.includes.before(first).some(({ target }) => target === home);
      if (!isIncluded) this.announce(edits, name, first, tokens);
    }
    // Turning the class into its interface needs the definition, where a declaration did before.
    for (const token of project.types.mentionsOf(type)) {
      const body = token.enclosing("function_definition");
      const passesOn =
        !tokens.includes(token) && body && retyped.some(({ callee }) => callee && body.text.includes(callee.name));
      if (passesOn && !project.includes.visibleFrom(token.file).has(home)) edits.reach(type.node, type.name, token);
    }
  }

  /** Declares the interface wherever the file gets its forward declaration of the class from. */
  private announce(edits: CppEdits, name: string, site: SyntaxNode, retyped: readonly SyntaxNode[]): void {
    const { project } = this;
    const { type } = this.singleton;
    const forward = [...project.includes.visibleFrom(site.file)]
      .flatMap((file) => project.names.declaredIn(file).get(type.name) ?? [])
      .find(
        (each) => each.kind === "class" && !each.node.field("body") && project.types.classNamedBy(each.name) === type,
      );
    if (!forward) {
      edits.reach(type.node, name, site);
      return;
    }
    const { file } = forward.node;
    const isNeeded = (token: SyntaxNode): boolean =>
      !retyped.includes(token) &&
      project.includes.visibleFrom(token.file).has(file) &&
      (token.file === file || !project.includes.visibleFrom(token.file).has(type.node.file));
    const end = forward.node.source.text.indexOf(";", forward.node.end) + 1;
    const span = { file, start: forward.node.start, end };
    const kept = project.types.mentionsOf(type).some(isNeeded)
      ? `${forward.node.text};\n${indentAt(forward.node.source.text, span.start)}`
      : "";
    edits.take(span);
    edits.replace(span, `${kept}class ${name};`);
  }

  private hiddenBySubclasses(methods: readonly CppFunction[]): Reason[] {
    const { classes } = this.project;
    const { type } = this.singleton;
    const hiding = classes
      .family(type)
      .slice(1)
      .flatMap((heir) => methods.filter((each) => !isVirtual(each)).flatMap(({ name }) => classes.methods(heir, name)));
    return hiding.map(({ name, first }) => ({
      code: "becomes-virtual",
      message: `${name} becomes virtual in ${type.name}, so calls through a ${type.name} may now end up here. Rename it if they should not.`,
      at: first.name.span,
    }));
  }
}
