import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import { accepts, hasFixedArity, isVariadic, requiredCount, selectOverloads } from "../analysis/overloads";
import type { CppProject } from "../project";
import { type Declaration, declarationNamedBy, isLocal, parametersOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import {
  argumentsOf,
  calleeName,
  callNamedBy,
  lastName,
  NAMES,
  namespaceOf,
  operatorOf,
  outsideParentheses,
  pathOf,
} from "../syntax/names";
import { CallList } from "./calls";

const FORGETS = /remove|unregister|unsubscribe|disconnect|detach|erase|unhook|^(del|off|find)/i;

/** The function's name with its `&`. */
export function valueNamedBy(name: SyntaxNode): SyntaxNode {
  const whole = outsideParentheses(pathOf(name).whole);
  return whole.parent?.is("pointer_expression") && operatorOf(whole.parent) === "&" ? whole.parent : whole;
}

/** Classifies every place where the name of a free or static function stands. */
export class FunctionCallers {
  private readonly list: CallList;

  constructor(
    private readonly project: CppProject,
    private readonly callee: CppFunction,
  ) {
    this.list = new CallList(project);
  }

  find(): CallList {
    const { project, callee, list } = this;
    const { name, first } = callee;
    for (const { node, name: token } of callee.declarations) {
      if (macroCallOf(node))
        list.fix(
          "in-macro",
          node,
          `A macro declares ${name}, so it cannot be given a parameter. Write the declaration out first.`,
        );
      if (node.enclosing("linkage_specification")?.field("value")?.text === '"C"' || node.file.endsWith(".c"))
        list.fix(
          "fixed-signature",
          token,
          `${name} has C linkage, so code in another language may call it. Move its work into a new function, and inject into that.`,
        );
      if (node.parent?.is("template_declaration") && node.parent.field("parameters")?.parts.length === 0)
        list.fix(
          "fixed-signature",
          token,
          `${name} is specialised, and a specialisation must keep the template's parameters. Move its work into a new function, and inject into that.`,
        );
    }
    if (first.name.is("operator_name")) {
      list.fix(
        "fixed-signature",
        first.name,
        `The parameters of ${name} are fixed by the language. Move its work into a new function, and inject into that.`,
      );
      return list;
    }
    const home = first.node.file;
    const { includes } = project;
    const mayReach = (file: string): boolean =>
      !callee.isFileLocal || includes.visibleFrom(file).has(home) || includes.visibleFrom(home).has(file);
    for (const file of project.filesMentioning(name).filter(mayReach)) {
      for (const { at, token } of project.occurrencesIn(file, name)) {
        if (token?.is(...NAMES)) this.classify(token);
        else this.unparsed(at);
      }
    }
    for (const at of project.pastedMentions(name))
      list.fix(
        "unreadable-reference",
        at,
        `This macro pastes the name ${name} together, so what it does with it cannot be changed. Write it out first.`,
      );
    list.unreachable.push(...project.unreadableMentions(name));
    return list;
  }

  private unparsed(at: Span): void {
    const { project, callee, list } = this;
    const { name, owner } = callee;
    const macro = project.macroAt(at);
    const code = project.code(at.file);
    const before = code.slice(Math.max(0, at.start - 80), at.start);
    const qualifier = /(\w+)\s*::\s*$/.exec(before)?.[1];
    const isOther =
      qualifier === "std" ||
      (qualifier &&
        project.names.filesDefiningClass(qualifier).length > 0 &&
        !(owner && project.classes.family(owner).some((each) => each.name === qualifier)));
    // A definition that a macro writes is known from its expansion.
    const isDefinition = macro !== undefined && /^\s*\([^()]*\)[\s\\]*\{/.test(code.slice(at.end, macro.at.end));
    if (isDefinition || macro?.parameters?.includes(name) || /(\.|->)\s*$/.test(before) || isOther) return;
    const message = `${name} is named in ${macro ? `the macro ${macro.name}` : "a macro's arguments, or in code that cannot be read"}, where no argument can be added. Turn that into plain code first.`;
    if (/^\s*[(<]/.test(code.slice(at.end, at.end + 20))) list.cannotReach("unreadable-reference", at, message);
    else list.fix("unreadable-reference", at, message);
  }

  private classify(token: SyntaxNode): void {
    const { project, callee, list } = this;
    const declared = declarationNamedBy(token);
    if (declared && this.mayBeMisread(declared)) {
      list.cannotReach(
        "unreadable-reference",
        token,
        `This may be a call of ${callee.name}, but a macro keeps it from being read as one. End the macro with a semicolon first.`,
      );
      return;
    }
    if (declared) {
      const isSpecialisation =
        declared.kind === "function" && declared.node.parent?.field("parameters")?.text.replace(/\s/g, "") === "<>";
      if (isSpecialisation && callee.first.node.parent?.is("template_declaration"))
        list.fix(
          "fixed-signature",
          token,
          `${callee.name} is specialised here, and would no longer match. Move its work into a new function, and inject into that.`,
        );
      return;
    }
    const call = callNamedBy(token);
    const overloads = this.overloadsAt(token, call);
    if (!overloads.includes(callee)) return;
    if (!call) {
      this.classifyValue(token, overloads);
      return;
    }
    const given = argumentsOf(call);
    const selected = selectOverloads(project, overloads, given);
    const brackets = call.field("arguments");
    const isMacro = project.macros().named(token.text).length > 0;
    if (selected.length > 0 && !selected.includes(callee)) return;
    if (selected.length > 1)
      list.cannotReach(
        "ambiguous-overload",
        token,
        `It cannot be told which overload of ${callee.name} this calls. Give the arguments explicit types, or the overloads different names.`,
      );
    else if (selected.length === 0 || !brackets || brackets.child("ERROR") || isMacro)
      list.cannotReach(
        "unreadable-reference",
        token,
        `The arguments of this call of ${callee.name} cannot be matched to its parameters. Write them out first.`,
      );
    else if (
      !hasFixedArity(callee) &&
      given.slice(0, requiredCount(callee)).some((each) => each.is("parameter_pack_expansion"))
    )
      list.cannotReach(
        "spread-arguments",
        token,
        `${callee.name} is given a parameter pack here, so the new argument has no known place. Name the arguments first.`,
      );
    else list.add(call, { kind: "list", list: brackets, isImplicit: false }, given, callee);
  }

  /** `LOCKED report(x);` reads as the declaration of a variable. */
  private mayBeMisread(declared: Declaration): boolean {
    const type = declared.node.field("type");
    if (!declared.node.is("declaration") || !/^\w+\s*\(/.test(declared.declarator?.text ?? "")) return false;
    if (!type) return !declared.node.enclosing("field_declaration_list");
    return isLocal(declared) && /^[A-Z][A-Z\d_]+(\(|$)/.test(type.text) && !this.project.types.written(type)?.declared;
  }

  private overloadsAt(token: SyntaxNode, call: SyntaxNode | undefined): CppFunction[] {
    const { project, callee, list } = this;
    const { names, functions, types, includes } = project;
    const { object, qualifiers, whole } = pathOf(token);
    if (whole.role === "scope" || (object && callee.kind === "free")) return [];
    const found = object ? names.resolve(token) : names.resolveAnywhere(token);
    const overloads = [...new Set(found.filter(({ kind }) => kind === "function").map(functions.of))];
    if (!call || overloads.includes(callee) || !accepts(callee, argumentsOf(call).length)) return overloads;
    if (callee.kind === "free") {
      // An argument from the function's namespace brings the function into view.
      const isHidden =
        qualifiers.length > 0 || found.some(({ kind }) => kind !== "function") || overloads.some(({ owner }) => owner);
      const home = names.scopeOf(callee.first);
      const brings = (argument: SyntaxNode): boolean => {
        const type = types.ofExpression(argument);
        const node = type?.type?.node ?? type?.declared?.node;
        return node ? namespaceOf(node) === home : !type && found.length === 0;
      };
      const isSeen = includes.visibleFrom(token.file).has(callee.first.node.file);
      return !isHidden && isSeen && argumentsOf(call).some(brings) ? [...overloads, callee] : overloads;
    }
    const qualifier = lastName(qualifiers.at(-1));
    const through = object ? types.ofExpression(object) : qualifier && types.written(qualifier);
    const isUnknown = through
      ? through.declared?.kind === "type-parameter"
      : object !== undefined && includes.visibleFrom(token.file).has(callee.first.node.file);
    if (found.length === 0 && isUnknown && callee.visibility === "public")
      list.cannotReach(
        "untyped-call",
        token,
        `This may call ${callee.name}, through a type that is not known here. Name the class in the call first.`,
      );
    return overloads;
  }

  private classifyValue(token: SyntaxNode, overloads: readonly CppFunction[]): void {
    const { callee, list } = this;
    const value = valueNamedBy(token);
    const { parent } = value;
    const call = parent?.is("argument_list") ? parent.parent : undefined;
    const taker = call && calleeName(call)?.text;
    if (parent?.is("binary_expression") || FORGETS.test(taker ?? "")) {
      list.fix(
        "identity-matters",
        token,
        `${callee.name} is compared or looked up by its address here, so it cannot be wrapped in a lambda. Move its work into a new function, and inject into that.`,
      );
      return;
    }
    const isDeduced = parent?.is("init_declarator") && parent.parent?.field("type")?.is("placeholder_type_specifier");
    const fits = parent?.is(
      "argument_list",
      "initializer_list",
      "initializer_pair",
      "init_declarator",
      "assignment_expression",
      "return_statement",
    );
    const isPlain =
      overloads.length === 1 && !isVariadic(callee) && !callee.first.node.parent?.is("template_declaration");
    const isMacroArgument =
      taker !== undefined && (/^[A-Z][A-Z\d_]+$/.test(taker) || this.project.macros().named(taker).length > 0);
    if (fits && !isDeduced && isPlain && !isMacroArgument && this.canSpellParametersAt(token))
      list.add(value, { kind: "value", name: token }, [], callee);
    else
      list.fix(
        "indirect-call",
        token,
        `${callee.name} is used as a value here in a way that a lambda cannot replace. Wrap it by hand first.`,
      );
  }

  private canSpellParametersAt(site: SyntaxNode): boolean {
    const { names } = this.project;
    const types = parametersOf(this.callee.first).flatMap((each) =>
      each.descendants("type_identifier", "namespace_identifier"),
    );
    const isSame = (name: SyntaxNode): boolean =>
      pathOf(name).qualifiers.length > 0 || names.lookup(name.text, site)[0] === names.lookup(name.text, name)[0];
    return (
      types.every(isSame) &&
      parametersOf(this.callee.first).every(
        (each) =>
          each.descendants("function_declarator", "array_declarator", "abstract_function_declarator").length === 0,
      )
    );
  }
}
