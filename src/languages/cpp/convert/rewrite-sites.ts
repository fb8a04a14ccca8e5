import { groupBy } from "../../../model/collections";
import { freeName, hasWord } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { Handle } from "../singletons/singleton";
import { type Declaration, declarationsBy, hasSpecifier, initialiserOf, isLocal } from "../syntax/declarations";
import { pathOf } from "../syntax/names";
import { type Holding, holdingOf, mentionsOfVariable, needOfSmartPointer, ownMethodCall } from "./holders";
import { SCOPE } from "./life-cycles";
import type { Site } from "./sites";
import { converted } from "./spelling";
import { sharesItself } from "./traits";

/** The function that constructions become calls of. */
export interface Replacement {
  readonly name: string;
  readonly returns: Handle;
  readonly keepsArguments: boolean;
}

/** Turns constructions into calls that fetch the one instance. */
export class SiteRewriter {
  private readonly retyped = new Set<Declaration>();

  constructor(
    private readonly project: CppProject,
    private readonly edits: CppEdits,
    private readonly type: CppClass,
    private readonly replacement: Replacement,
  ) {}

  rewrite(sites: readonly Site[]): void {
    const onHeap = sites.flatMap((site) => {
      const holding = holdingOf(this.project, site);
      if (!holding) this.inPlace(site);
      return holding ? [{ site, holding }] : [];
    });
    for (const [holder, group] of groupBy(onHeap, ({ holding }) => holding.holder)) {
      const isSmart = group.some(({ holding }) => holding.kind !== "pointer");
      const need =
        holder && isSmart
          ? needOfSmartPointer(
              this.project,
              holder,
              group.map(({ holding }) => holding.value),
            )
          : undefined;
      if (holder && isSmart && !need) this.makePlain(holder);
      for (const { site, holding } of group)
        this.onHeap(site, holding, holder && !need ? undefined : (need ?? holding.value));
    }
  }

  /** Keeps the end of a local object's life where it is, with the explicit style's `Scope`. */
  rewriteAsScope(site: Site, variable: Declaration, accessor: Replacement): void {
    const around = variable.node.enclosing("function_definition")?.text ?? "";
    const name = freeName("scope", (each) => hasWord(around, each));
    const scope = `${site.written}::${SCOPE} ${name}${site.given.length > 0 ? `(${argumentsText(site)})` : ""};`;
    if (mentionsOfVariable(this.project, variable).length === 0) this.edits.replace(variable.node, scope);
    else {
      this.edits.insertBefore(variable.node, scope);
      new SiteRewriter(this.project, this.edits, this.type, accessor).rewrite([site]);
    }
  }

  private fetch(site: Site, as: Handle): string {
    const { name, returns, keepsArguments } = this.replacement;
    return converted(`${site.written}::${name}(${keepsArguments ? argumentsText(site) : ""})`, returns, as);
  }

  private inPlace(site: Site): void {
    const { edits, project } = this;
    const { node, variable } = site;
    const instance = this.fetch(site, "reference");
    if (!variable)
      edits.replace(node, node.parent?.is("field_expression") && instance.startsWith("*") ? `(${instance})` : instance);
    else if (site.kind === "initialiser") {
      edits.replace(node, `${variable.name.text}(${instance})`);
      this.makeReference(variable);
    } else if (
      isLocal(variable) &&
      declarationsBy(variable.node).length === 1 &&
      variable.node.parent?.is("compound_statement") &&
      mentionsOfVariable(project, variable).length === 0
    ) {
      // A reference that nothing reads would draw a warning.
      edits.replace(variable.node, `${this.fetch(site, this.replacement.returns)};`);
    } else {
      const { end } = pathOf(variable.name).whole;
      edits.replace(
        { file: node.file, start: end, end: Math.max(node.end, initialiserOf(variable)?.end ?? 0) },
        ` = ${instance}`,
      );
      const others = isLocal(variable) ? undefined : project.singletons.statics.namedBy(variable.name)?.declarations;
      for (const each of new Set([variable, ...(others ?? [])])) this.makeReference(each);
    }
  }

  private makeReference(variable: Declaration): void {
    if (this.retyped.has(variable)) return;
    this.retyped.add(variable);
    const { node } = variable;
    const { start } = pathOf(variable.name).whole;
    const mutable = node.children.find(({ text }) => text === "mutable");
    if (mutable) this.edits.replace({ ...mutable.span, end: mutable.end + 1 }, "");
    const staysWithName =
      declarationsBy(node).length > 1 || this.edits.styleOf(node.file).declare("T", "&", "x") === "T &x";
    this.edits.insert(node.file, staysWithName ? start : node.source.text.slice(0, start).trimEnd().length, "&");
  }

  private makePlain(holder: Declaration): void {
    const { edits, project } = this;
    const written = holder.node.field("type");
    const held = project.types.ofDeclaration(holder);
    if (written && !written.is("placeholder_type_specifier")) {
      const target = /<(.*)>$/s.exec(written.text)?.[1]?.trim() ?? edits.spell(held?.type ?? this.type, written);
      const isConst = hasSpecifier(holder.node, "const");
      const start = isConst && holder.node.text.startsWith("const") ? holder.node.start : written.start;
      const name = `${isConst ? "const " : ""}${holder.name.text}`;
      edits.replace(
        { file: written.file, start, end: holder.name.end },
        edits.styleOf(written.file).declare(target, "*", name) + (initialiserOf(holder) ? "" : " = nullptr"),
      );
    }
    for (const mention of mentionsOfVariable(project, holder)) {
      const call = ownMethodCall(mention, "get");
      if (call) edits.replace({ ...call.span, start: mention.end }, "");
    }
  }

  /** `need` is the place that wants the smart pointer to stay one, or that takes the new object over. */
  private onHeap(site: Site, { value, kind, reset }: Holding, need: SyntaxNode | undefined): void {
    const { edits, project, type } = this;
    const store = (code: string): void => {
      const access = reset?.field("function")?.field("argument");
      if (reset && access) edits.replace({ ...reset.span, start: access.end }, ` = ${code}`);
      else edits.replace(value, code);
    };
    const pointer = this.fetch(site, "pointer");
    const isUsedAtOnce = value.parent?.is("field_expression", "parenthesized_expression", "expression_statement");
    if (kind === "shared" && need) {
      const access = this.replacement.returns === "reference" ? "." : "->";
      if (this.replacement.returns === "shared") store(this.fetch(site, "shared"));
      else if (sharesItself(project, type) && type.node.child("base_class_clause")?.text.includes("shared_from_this"))
        store(`${this.fetch(site, this.replacement.returns)}${access}shared_from_this()`);
      else
        store(
          `std::shared_ptr<${site.written}>(${pointer}, [](${edits.styleOf(value.file).declare(site.written, "*", "")}) {})`,
        );
    } else if (need && !(need === value && isUsedAtOnce)) {
      const message = `This takes over a ${type.name}, and may delete what would now be the shared one. Hand it a reference instead, or keep the class as it is.`;
      throw new Unspellable("ownership-passed", need, message);
    } else if (value.parent?.is("expression_statement")) store(this.fetch(site, this.replacement.returns));
    else store(value.parent?.is("field_expression") ? `(${pointer})` : pointer);
  }
}

export function argumentsText({ given }: Pick<Site, "given">): string {
  const [first] = given;
  return first ? first.source.text.slice(first.start, given.at(-1)?.end).replaceAll("\r\n", "\n") : "";
}
