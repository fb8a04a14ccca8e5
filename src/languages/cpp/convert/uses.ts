import type { ConversionPlan } from "../../../model/conversion";
import { freeName, hasWord } from "../../../model/naming";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { CppUse } from "../singletons/singleton";
import { declarationsBy, initialValueOf, parametersOf } from "../syntax/declarations";
import { argumentsOf, callNamedBy, operatorOf, outsideParentheses, pathOf } from "../syntax/names";
import type { ClassWriter } from "./class-writer";
import type { CppConversion } from "./converter";
import type { Dismantler } from "./dismantle";
import { CREATE, type Reader } from "./life-cycles";
import { entryPoint, isMainBody } from "./lifetime";
import { parametersLike } from "./parameters";
import { argumentsText } from "./rewrite-sites";
import { converted } from "./spelling";

/** Makes the code that uses and creates a singleton follow a change of its style. */
export class UseAdapter {
  constructor(
    private readonly conversion: CppConversion,
    private readonly old: Dismantler,
    private readonly writer: ClassWriter,
    private readonly plan: ConversionPlan,
    private readonly reader: Reader,
  ) {}

  adapt(): Reason[] {
    const { conversion, old, writer, plan, reader } = this;
    const { project, type, existing } = conversion;
    const { singleton } = old.machinery;
    const { accessor, isTemplated, returns } = singleton;
    const uses = project.singletons.usesOf(singleton);
    if (accessor && !isTemplated && accessor.owner !== type) {
      const [definition] = accessor.definitions;
      const call = `${definition ? writer.edits.refer(type, definition, "definition") : type.name}::${reader.name}(${parametersLike(accessor).passed})`;
      if (plan.style.id === "guard") for (const { node } of accessor.declarations) writer.remove(node);
      else writer.redefine(accessor, [`return ${converted(call, reader.returns, returns)};`]);
    } else if (!accessor || isTemplated) for (const use of uses) this.redirect(use);

    const { builds } = plan.style;
    if (builds !== "on-demand") return existing?.builds === "by-owner" ? [] : this.create();
    for (const token of old.creations) this.replaceCreation(token, `${this.spelled(token)}::${reader.name}()`);
    const test = reader.mayBeNull ? uses.find(({ node }) => isTested(node)) : undefined;
    const message = `This finds no ${type.name} before it is created or after it is gone, and will now build one. Check that nothing relies on its absence.`;
    return test ? [{ code: "never-absent", message, at: test.at }] : [];
  }

  private spelled(site: SyntaxNode): string {
    return this.writer.edits.refer(this.conversion.type, site, "definition");
  }

  private redirect({ node, token, at, handle }: CppUse): void {
    const { reader, writer } = this;
    const { type } = this.conversion;
    const qualifier = token
      ? (pathOf(token).qualifiers.at(-1)?.text ?? type.name)
      : /(\w+)\s*::\s*\w+\s*\(/.exec(node.source.text.slice(at.start, at.end))?.[1];
    if (qualifier === type.name && this.old.machinery.singleton.accessor?.owner) return;
    if (!token)
      throw new Unspellable(
        "unreadable-reference",
        at,
        `This use of ${type.name} is in a macro and would have to change. Move it into a function first.`,
      );
    const given = node.is("call_expression") ? argumentsText({ given: argumentsOf(node) }) : "";
    const call = `${this.spelled(node)}::${reader.name}(${given})`;
    const access = node.parent?.is("field_expression") ? node.parent.field("operator") : undefined;
    if (access) writer.edits.replace({ ...at, end: access.end }, call + (reader.returns === "reference" ? "." : "->"));
    else writer.edits.replace(at, converted(call, reader.returns, handle));
  }

  private replaceCreation(token: SyntaxNode, code: string): void {
    const call = callNamedBy(token);
    const [creator] = this.conversion.project.functions.namedBy(token);
    const returned = creator && this.conversion.project.types.ofDeclaration(creator.first);
    const isStatement = call?.parent?.is("expression_statement");
    if (!call || (!isStatement && returned?.type !== this.conversion.type))
      throw new Unspellable(
        "accessor-not-just-used",
        token,
        `${token.text} is going away, and this does more than call it. Make it a plain call first.`,
      );
    this.writer.edits.replace(
      call,
      isStatement ? code : converted(code, this.reader.returns, returned?.layers.length ? "pointer" : "reference"),
    );
  }

  /** Gives the instance a creator or an owner in `main`, where there was none. */
  private create(): Reason[] {
    const { conversion, old, writer, plan } = this;
    const { project, type, existing } = conversion;
    const { accessor } = old.machinery.singleton;
    const refuse = (at: SyntaxNode, problem: string): never => {
      throw new Unspellable(
        "no-place-to-create",
        at,
        `In the ${plan.style.id} style ${type.name} is created in one place, but ${problem}. Move that into its constructor first.`,
      );
    };
    if (accessor && parametersOf(accessor.first).length > 0) refuse(accessor.first.name, "its uses pass the arguments");
    const recipe = old.machinery.recipe();
    const [build] = old.machinery.builds();
    const main = entryPoint(project, type);
    const owner = (site: SyntaxNode, given: string): string => {
      const name = freeName(writer.edits.styleOf(main.file).variableName(type.name), (each) =>
        hasWord(project.code(main.file), each),
      );
      return `${this.spelled(site)} ${name}${given === "()" ? "" : given}`;
    };
    const isOwned = plan.style.builds === "by-owner";
    const isPlain =
      (recipe.built === type.name || old.machinery.singleton.isTemplated) &&
      recipe.before.length + recipe.after("").length === 0;
    if (
      isOwned &&
      build &&
      (!isPlain || (existing?.arguments === "own" && build.list?.descendants("identifier").length))
    )
      refuse(build.node, "building it needs more than main can see");
    const [creation, ...others] = old.creations;
    if (creation) {
      const call = callNamedBy(creation);
      const statement = call?.enclosing("expression_statement", "declaration");
      if (!call || others.length > 0 || !statement || !isMainBody(project, statement.parent))
        return refuse(others[0] ?? creation, "this creates it elsewhere than in main");
      const given =
        existing?.arguments === "own" ? recipe.arguments : `(${argumentsText({ given: argumentsOf(call) })})`;
      const [variable, ...more] = declarationsBy(statement);
      const isReference =
        variable &&
        more.length === 0 &&
        initialValueOf(variable) === call &&
        project.types.ofDeclaration(variable)?.isReference;
      if (isReference)
        writer.edits.replace(statement, `${this.spelled(call)} ${variable.name.text}${given === "()" ? "" : given};`);
      else if (call.parent === statement) this.replaceCreation(creation, owner(call, given));
      else refuse(call, "this uses what the creator returns");
      return destructionNote(conversion, call);
    }
    writer.edits.insertFirst(
      main,
      isOwned ? `${owner(main, recipe.arguments)};` : `${this.spelled(main)}::${CREATE}();`,
    );
    const message = `${type.name} will now be created here, as the program starts. Any use before main, or after its end, will throw.`;
    return [{ code: "created-here", message, at: { ...main.span, end: main.start + 1 } }];
  }
}

function destructionNote({ type }: CppConversion, call: SyntaxNode): Reason[] {
  const message = `This now owns the ${type.name}, which is destroyed as main ends. Any use after that will throw.`;
  return [{ code: "created-here", message, at: call.span }];
}

function isTested(use: SyntaxNode): boolean {
  const { parent, role } = outsideParentheses(use);
  return (
    role === "condition" ||
    !!parent?.is("condition_clause") ||
    !!use.enclosing("declaration")?.parent?.is("condition_clause") ||
    /^(!|[=!]=|&&|\|\|)$/.test(operatorOf(parent) ?? "")
  );
}
