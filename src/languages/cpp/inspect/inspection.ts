import type { Body } from "../../../model/body";
import type { ExposedSlot, FirstUse, Flaw, Inspection, Teardown } from "../../../model/inspection";
import type { Rendering } from "../../../model/outcome";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { ClassWriter } from "../convert/class-writer";
import { closeConstructors, closeCopying, keepDefaultConstructor, move } from "../convert/closing";
import type { CppConstruction } from "../convert/constructions";
import { CppConversion } from "../convert/converter";
import { copiesOf } from "../convert/copies";
import { destroyedLater } from "../convert/lifetime";
import { Machinery } from "../convert/machinery";
import { type Remarks, rendered } from "../convert/rendered";
import { SiteRewriter } from "../convert/rewrite-sites";
import { buildersOf, unimplementedMethod } from "../convert/traits";
import type { CppProject } from "../project";
import { isLazy } from "../singletons/lifetime";
import type { CppSingleton } from "../singletons/singleton";
import { declarationsBy, parametersOf } from "../syntax/declarations";
import { calleeName, templateArgumentsOf } from "../syntax/names";
import { canBeCopied } from "./copying";
import { danglingDeletions } from "./deletions";
import { firstUseOf } from "./first-use";
import { teardownOf } from "./teardown";

export class CppInspection implements Inspection<CppConstruction> {
  readonly conversion: CppConversion | undefined;
  private readonly machinery: Machinery;
  /** The class makes itself a singleton, as opposed to being kept by a function or a template elsewhere. */
  private readonly isOwn: boolean;

  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
  ) {
    const { type, accessor, style } = singleton;
    this.machinery = new Machinery(project, singleton);
    this.isOwn = !accessor || (accessor.owner !== undefined && project.classes.lineage(type).includes(accessor.owner));
    const isBuiltByOwner =
      /^(scoped|crtp|guard)$/.test(style) || singleton.writes.some(({ kind }) => kind === "register");
    this.conversion = this.isOwn && !isBuiltByOwner ? new CppConversion(project, type, singleton) : undefined;
  }

  construction(): Body[] {
    const { singleton } = this;
    const isStoredFirst = singleton.writes.some(({ kind }) => kind === "register");
    return isLazy(singleton) && !isStoredFirst ? [this.project.execution.bodyOf(singleton.type.node)] : [];
  }

  ignoresLaterArguments(): boolean {
    const { accessor } = this.singleton;
    if (!accessor || !isLazy(this.singleton) || parametersOf(accessor.first).length === 0) return false;
    const building = this.machinery.builds().map(({ node }) => {
      const guard = node.enclosing("if_statement", "lambda_expression");
      return guard?.field("consequence")?.holds(node)
        ? guard.field("consequence")
        : guard?.is("lambda_expression")
          ? guard
          : node;
    });
    return accessor.definitions.every((definition) =>
      (definition.field("body")?.descendants("identifier") ?? []).every(
        (name) =>
          !this.project.names.variableOf(name)?.node.type.endsWith("parameter_declaration") ||
          building.some((part) => part?.holds(name)),
      ),
    );
  }

  feedsSlot({ at }: CppConstruction): boolean {
    return this.singleton.writes.some(({ node }) => node.holds(at));
  }

  redirect(constructions: readonly CppConstruction[]): Rendering {
    const { project } = this;
    const { type, accessor, returns, name } = this.singleton;
    const sites = constructions.flatMap(({ site }) => site ?? []);
    return rendered(project, (edits) => {
      const message = `${name} has no accessor function to call here. Use its instance by hand.`;
      if (!accessor) throw new Unspellable("unusual-accessor", sites[0]?.node ?? type.at, message);
      const keepsArguments = parametersOf(accessor.first).length > 0;
      new SiteRewriter(project, edits, type, { name: accessor.name, returns, keepsArguments }).rewrite(sites);
      return { cautions: destroyedLater(project, type, sites) };
    });
  }

  firstUse(): FirstUse | undefined {
    return firstUseOf(this.project, this.singleton, this.machinery);
  }

  openConstructor(): Flaw | undefined {
    const { project, conversion } = this;
    const { type, isTemplated, slot, holding } = this.singleton;
    const builds = this.machinery.builds();
    const isInside = ({ node }: { node: SyntaxNode }): boolean =>
      project.classes.around(node) === type ||
      (holding === "object" && slot.declarations.some((each) => each.node === node));
    if (!conversion || isTemplated || builds.length === 0 || !builds.every(isInside)) return undefined;
    const open = buildersOf(project, type).find(({ visibility }) => visibility === "public");
    if ((!open && project.classes.constructors(type).length > 0) || unimplementedMethod(project, type))
      return undefined;
    const repair = (): Rendering =>
      this.rewriteClass((writer) => {
        closeConstructors(project, writer, conversion.hasSubclasses() ? "protected" : "private");
        // `make_unique` and `make_shared` cannot reach a constructor that is not public.
        for (const { node, list } of builds) {
          const maker = calleeName(node);
          const built = maker && templateArgumentsOf(maker)[0]?.text;
          if (built && list)
            writer.edits.replace(
              node,
              `std::${maker.text.replace("make_", "")}_ptr<${built}>(new ${built}${list.text})`,
            );
        }
      });
    return { at: (open?.first.name ?? type.node.field("name") ?? type.node).span, repair };
  }

  copying(): (Flaw & { by: "copying" })[] {
    const { project } = this;
    const { type } = this.singleton;
    if (!this.isOwn || !canBeCopied(project, type)) return [];
    const repair = (): Rendering =>
      this.rewriteClass((writer) => {
        keepDefaultConstructor(project, writer);
        closeCopying(project, writer, project.classes.subclasses(type).length > 0 ? "protected" : "private", true);
        return { refusals: copiesOf(project, type) };
      });
    return [{ by: "copying", at: type.at, repair }];
  }

  exposedSlot(): ExposedSlot | undefined {
    const { project } = this;
    const { slot, type, holding, accessor } = this.singleton;
    const member = project.classes.members(type).find(({ declaration }) => slot.declarations.includes(declaration));
    const isFixed = /[*>]\s*const\b|\bconstexpr\b|\bconst\s+std::/.test(member?.declaration.node.text ?? "");
    if (member?.visibility !== "public" || isFixed || /^(object|flag)$/.test(holding)) return undefined;
    const { declaration } = member;
    const isInside = (node: SyntaxNode): boolean => {
      const around = project.classes.around(node);
      return around === type || (around !== undefined && project.classes.outer(around) === type);
    };
    const outside = slot.mentions.filter(
      (each) => !isInside(each) && !slot.declarations.some(({ node }) => node.holds(each)),
    );
    const canMove = accessor && declarationsBy(declaration.node).length === 1;
    return {
      name: declaration.name.text,
      at: declaration.name.span,
      outsiders: (outside.length > 0 || canMove ? outside : [declaration.name]).map(({ span }) => span),
      repair: () =>
        this.rewriteClass(
          (writer) => void move(project, writer, { first: declaration, visibility: "public" }, "private"),
        ),
    };
  }

  deletions(): Flaw[] {
    return danglingDeletions(this.project, this.singleton);
  }

  teardown(): Teardown | undefined {
    return teardownOf(this.project, this.singleton, this.machinery);
  }

  private rewriteClass(spell: (writer: ClassWriter) => Remarks | undefined): Rendering {
    return rendered(this.project, (edits) => {
      const writer = new ClassWriter(this.project, edits, this.singleton.type);
      const remarks = spell(writer);
      writer.write();
      return remarks;
    });
  }
}
