import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import { selectOverloads } from "../analysis/overloads";
import type { CppProject } from "../project";
import { returnedBy } from "../singletons/slots";
import {
  CLASSES,
  type Declaration,
  declarationNamedBy,
  declarationsBy,
  declaratorChain,
  definedBy,
  hasSpecifier,
  initialiserOf,
  PARAMETERS,
  parameterListOf,
  parametersOf,
} from "../syntax/declarations";
import { isMacroCall } from "../syntax/expansion";
import { argumentsOf, callNamedBy, lastName, NAMES, pathOf } from "../syntax/names";
import { assignmentsTo } from "./assignment";

import { type ConstructionSink, convert, isByValue } from "./construction-sink";
import { followContainer, isContainer } from "./containers";

const NEVER_CONSTRUCTS =
  /^(\w+_ptr|\w+_cast|enable_shared_from_this|is_\w+|function|reference_wrapper|atomic|declval|forward|move|default_delete|hash|less|span|get|Q\w*Pointer|remove_\w+|decay\w*|enable_if\w*)$/;

/** Sorts every mention of a class into what constructs it and what does not. */
export class ConstructionSites {
  constructor(
    private readonly project: CppProject,
    private readonly sink: ConstructionSink,
    private readonly visited = new Set<SyntaxNode>(),
  ) {}

  of(type: CppClass): void {
    const { project, sink } = this;
    const mentions = project.types.mentionsOf(type);
    for (const token of mentions) this.classify(token);
    if (type.node.role === "type" && type.node.parent) this.declared(type.node.parent);
    for (const name of new Set([type.name, ...mentions.map(({ text }) => text)]))
      for (const { at, token } of project.occurrences(name)) if (!token) this.unparsed(at, name);
    if (sink.convertsSilently || sink.takesBraces)
      for (const assignment of assignmentsTo(project, type))
        for (const value of assignment.fields("right")) this.converted(value);
  }

  private unparsed(at: Span, name: string): void {
    const { project } = this;
    const node = project.nodeOf(at);
    const expansion =
      isMacroCall(node) && node.parent
        ? project.statementsIn(node.parent).filter((each) => each !== node && each.start === node.start)
        : [];
    if (expansion.length > 0) {
      const tokens = expansion
        .flatMap((each) => each.descendants(...NAMES))
        .filter((token) => token.text === name && !declarationNamedBy(token));
      if (this.constructsAny(tokens)) this.sink.unknown(at, "is constructed by a macro");
      return;
    }
    const code = project.code(at.file);
    const isHarmless =
      /^\s*(::|[*&])/.test(code.slice(at.end, at.end + 20)) ||
      /(_ptr\s*<|\bclass|\bstruct|~)\s*$/.test(code.slice(Math.max(0, at.start - 30), at.start));
    if (!isHarmless && !(isMacroCall(node) && /COPY|MOVE|Q_DECLARE_P/.test(node.text)))
      this.sink.unknown(at, "is named in a macro");
  }

  private classify(token: SyntaxNode): void {
    const { sink } = this;
    let { whole } = pathOf(token);
    if (whole.role === "scope") return;
    if (whole.parent?.is(...CLASSES, "dependent_type")) whole = whole.parent;
    const { parent } = whole;
    if (!parent) return;
    const list = parent.field("arguments") ?? parent.field("value");
    if (parent.is("new_expression") && parent.field("declarator")) sink.unknown(token, "is constructed as an array");
    else if (parent.is("new_expression", "compound_literal_expression") || whole.role === "function")
      sink.construction(
        parent,
        list ? { kind: "list", list, isImplicit: false } : { kind: "bare", after: whole, braces: false },
        list?.parts ?? [],
      );
    else if (parent.is("declaration", "field_declaration", "function_definition")) this.declared(parent);
    else if (parent.is(...PARAMETERS)) this.parameter(parent);
    else if (parent.is("type_descriptor")) this.described(parent, token);
    else if (parent.is("template_argument_list")) this.templateArgument(whole, token);
    else if (parent.is("argument_list", "ERROR"))
      sink.unknown(token, parent.isFaulty ? "is named in code that cannot be read" : "is handed to a macro");
  }

  private declared(statement: SyntaxNode): void {
    const { project, sink } = this;
    for (const declaration of declarationsBy(statement)) {
      const { kind, declarator, name } = declaration;
      const value = initialiserOf(declaration);
      const isReference = declaratorChain(declarator).some((each) => each.is("reference_declarator"));
      if (
        kind === "variable" &&
        isReference &&
        value &&
        !value.is("argument_list") &&
        hasSpecifier(statement, "const") &&
        !statement.is("field_declaration")
      )
        this.converted(value.is("initializer_list") && value.parts.length === 1 ? (value.parts[0] ?? value) : value);
      if (!isByValue(declarator)) continue;
      if (kind === "function") this.functionOrVariable(declaration);
      if (kind !== "variable" || (hasSpecifier(statement, "extern") && !value)) continue;
      const isField = statement.is("field_declaration") && !hasSpecifier(statement, "static");
      if (declaratorChain(declarator).some((each) => each.is("array_declarator"))) {
        const size = declarator?.descendants("array_declarator")[0]?.field("size")?.text;
        if (value?.is("initializer_list") && (size ?? `${value.parts.length}`) === `${value.parts.length}`)
          for (const each of value.parts) sink.conversion(each);
        else sink.unknown(name, "is constructed as an array");
        continue;
      }
      if (isField) sink.member(declaration);
      if (value?.is("argument_list", "initializer_list")) {
        const isImplicit = /=\s*$/.test(project.code(value.file).slice(name.end, value.start));
        sink.construction(value, { kind: "list", list: value, isImplicit }, value.parts);
      } else if (value) sink.conversion(value);
      else if (!statement.is("field_declaration") || hasSpecifier(statement, "inline"))
        sink.construction(name, { kind: "bare", after: name, braces: statement.is("field_declaration") }, []);
    }
  }

  /** At file level, `Type name(a);` is a variable if `a` is no type. */
  private functionOrVariable(declaration: Declaration): void {
    const { project, sink } = this;
    const list = parameterListOf(declaration);
    const given = parametersOf(declaration);
    const isValue = (parameter: SyntaxNode): boolean => {
      const name = lastName(parameter.field("type"));
      const [found] = name ? project.names.lookup(name.text, name).concat(project.names.resolve(name)) : [];
      return found !== undefined && ["variable", "constant", "function"].includes(found.kind);
    };
    const isUndefined = (): boolean =>
      !project.isHeader(declaration.node.file) &&
      given.length > 0 &&
      given.every((each) => !each.field("declarator") && !each.field("type")?.is("primitive_type")) &&
      project.functions.of(declaration).definitions.length === 0;
    if (list && declaration.node.is("declaration") && (given.some(isValue) || isUndefined()))
      sink.construction(list, { kind: "list", list, isImplicit: false }, given);
    else this.returned(declaration.node);
  }

  private returned(definition: SyntaxNode | undefined): void {
    if (definition?.is("function_definition", "lambda_expression"))
      for (const value of returnedBy(definition)) this.converted(value);
  }

  /** A caller may pass something that becomes an instance on the way in. */
  private parameter(parameter: SyntaxNode): void {
    const { project, sink } = this;
    const declarator = parameter.field("declarator");
    const takesTemporary =
      isByValue(declarator) ||
      (/^&/.test(declarator?.text ?? "") && (hasSpecifier(parameter, "const") || declarator?.text.startsWith("&&")));
    const holder = parameter.enclosing(
      "declaration",
      "field_declaration",
      "function_definition",
      "lambda_expression",
      "catch_clause",
      "type_descriptor",
    );
    const declared = holder && (definedBy(holder) ?? declarationsBy(holder)[0]);
    if (!takesTemporary || declared?.kind !== "function" || (!sink.convertsSilently && !sink.takesBraces)) return;
    for (const value of parameter.fields("default_value")) this.converted(value);
    const callee = project.functions.of(declared);
    const index = parametersOf(declared).indexOf(parameter);
    if (callee.first !== declared || project.functions.copies(callee) || !declared.name.is(...NAMES)) return;
    for (const { token } of project.occurrences(callee.name)) {
      const given = token && !declarationNamedBy(token) ? argumentsAt(token) : [];
      const value = given[index];
      if (!token || !value) continue;
      const overloads =
        callee.kind === "constructor" && callee.owner
          ? project.classes.constructors(callee.owner)
          : project.functions.namedBy(token);
      const selected = selectOverloads(project, overloads, given);
      if (selected.length === 1 && selected[0] === callee) this.converted(value);
      else if (value.is("initializer_list") && (selected.includes(callee) || overloads.length === 0))
        sink.unknown(value, "may be built from this braced list");
    }
  }

  private converted(value: SyntaxNode): void {
    convert(this.project, this.sink, value);
  }

  private described(descriptor: SyntaxNode, token: SyntaxNode): void {
    const { parent } = descriptor;
    if (parent?.is("template_argument_list") && descriptor.field("declarator")?.is("abstract_array_declarator")) {
      if (/^make_/.test(parent.parent?.field("name")?.text ?? ""))
        this.sink.unknown(token, "is constructed as an array");
    } else if (descriptor.field("declarator")) return;
    else if (parent?.is("template_argument_list")) this.templateArgument(descriptor, token);
    else if (parent?.is("trailing_return_type"))
      this.returned(parent.enclosing("function_definition", "lambda_expression", "declaration", "field_declaration"));
    else if (parent?.is("cast_expression")) this.sink.unknown(token, "is the target of a cast");
    else if (parent?.is("optional_type_parameter_declaration"))
      this.sink.unknown(token, "is a template's default argument");
  }

  private templateArgument(argument: SyntaxNode, token: SyntaxNode): void {
    const { project, sink } = this;
    const name = argument.parent?.parent?.field("name");
    const index = argument.parent?.parts.indexOf(argument) ?? 0;
    if (!name) return;
    const call = callNamedBy(name);
    const list = call?.field("arguments");
    const templates = project.names
      .resolve(name)
      .map(({ node }) => node.parent)
      .filter((each) => each?.is("template_declaration"));
    if (/^make_(unique|shared|optional)$/.test(name.text) && call && list)
      sink.construction(call, { kind: "list", list, isImplicit: false }, list.parts);
    else if (name.text === "static_cast" && call) for (const value of argumentsOf(call)) this.converted(value);
    else if (templates.length > 0) {
      if (this.templateConstructs(name, index)) sink.unknown(token, `is handed to the template ${name.text}`);
    } else if (isContainer(name.text)) followContainer(project, sink, name, token);
    else if (!NEVER_CONSTRUCTS.test(name.text)) sink.unknown(token, `is handed to the template ${name.text}`);
  }

  private templateConstructs(name: SyntaxNode, index: number): boolean {
    const { project } = this;
    const code = project.names.resolve(name).flatMap((declaration) => {
      const type = project.classes.of(declaration.node);
      const functions =
        declaration.kind === "function"
          ? [project.functions.of(declaration)]
          : type
            ? project.classes.methods(type)
            : [];
      const statics = type
        ? [...project.names.declaredIn(type.node.file).values()]
            .flat()
            .filter((each) => each.kind === "variable" && project.names.scopeOf(each) === type)
        : [];
      return [
        declaration.node,
        ...functions.flatMap(({ definitions }) => definitions),
        ...statics.map(({ node }) => node),
      ].filter((each) => each === declaration.node || !declaration.node.holds(each));
    });
    return code.some((node) => {
      const parameters =
        node
          .ancestry()
          .findLast((each) => each.is("template_declaration") && (each === node.parent || each === node.parent?.parent))
          ?.field("parameters")?.parts ?? [];
      const parameter = parameters[index] ?? parameters.at(-1);
      if (!parameter || this.visited.has(parameter)) return false;
      this.visited.add(parameter);
      const word = declarationsBy(parameter)[0]?.name.text;
      const tokens = node.descendants("identifier", "type_identifier").filter(({ text }) => text === word);
      return (
        tokens.some(
          (token) =>
            token.parent?.is("base_class_clause", "field_initializer") || token.parent?.parent?.is("alias_declaration"),
        ) || this.constructsAny(tokens)
      );
    });
  }

  private constructsAny(tokens: readonly SyntaxNode[]): boolean {
    let constructs = false;
    const note = (): void => {
      constructs = true;
    };
    const conversion = (value: SyntaxNode): void => (value.is("initializer_list") ? note() : undefined);
    const sites = new ConstructionSites(
      this.project,
      { construction: note, member: note, unknown: note, conversion, convertsSilently: false, takesBraces: false },
      this.visited,
    );
    for (const token of tokens) sites.classify(token);
    return constructs;
  }
}

/** The arguments that a function's or a class's name is given. */
function argumentsAt(name: SyntaxNode): SyntaxNode[] {
  const { parent } = pathOf(name).whole;
  const call = callNamedBy(name) ?? parent;
  const list =
    call?.field("arguments") ??
    call?.field("value") ??
    call?.field("declarator")?.field("value") ??
    (parent?.is("field_initializer") ? parent.parts[1] : undefined);
  return list?.is("argument_list", "initializer_list") ? list.parts : [];
}
