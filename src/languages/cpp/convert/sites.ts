/** Finds the places that construct a class, and those that may do so in a way that cannot be rewritten. */
import { offsetsOfWord } from "../../../model/naming";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import {
  type Declaration,
  declarationsBy,
  definedBy,
  hasSpecifier,
  initialiserListOf,
  initialiserOf,
  PARAMETERS,
  parametersOf,
} from "../syntax/declarations";
import { isMacroCall } from "../syntax/expansion";
import { argumentsOf, calleeName, callNamedBy, isBraced, lastName, pathOf } from "../syntax/names";
import { buildersOf, codeSeeing } from "./traits";

export interface Site {
  /** `initialiser` is a field's entry in a constructor's list. `shared` and `unique` are calls of `make_…`. */
  readonly kind: "variable" | "initialiser" | "temporary" | "new" | "unique" | "shared";
  /** The declarator, the entry or the expression. */
  readonly node: SyntaxNode;
  readonly given: readonly SyntaxNode[];
  readonly isBraced: boolean;
  /** The variable or field that is the object. */
  readonly variable?: Declaration;
  /** The class as the code writes it. */
  readonly written: string;
}

const ONLY_REFERS =
  /^((unique|shared|weak|auto|scoped)_ptr|enable_shared_from_this|default_delete|reference_wrapper|Q\w*Pointer|\w+_pointer_cast|is_\w+|declval|function)$/;

export class Sites {
  found: Site[] = [];
  readonly obstacles: Reason[] = [];

  constructor(
    private readonly project: CppProject,
    private readonly type: CppClass,
    /** The singleton's own code, which builds the one instance. */
    private readonly isOwn: (at: Span) => boolean,
  ) {
    for (const token of project.types.mentionsOf(type)) if (!isOwn(token)) this.classify(token);
    this.searchMacros();
    this.obstacles.push(...project.unreadableMentions(type.name));
    // `X x = X(1)` is one construction.
    const outer = this.found.filter(({ variable }) => variable);
    const isInner = (site: Site): boolean =>
      site.kind === "temporary" && outer.some((each) => each.node.holds(site.node) && each.given[0] === site.given[0]);
    this.found = this.found.filter((site) => !isInner(site));
  }

  private refuse(at: SyntaxNode, problem: string): void {
    const message = `${problem}, which cannot be turned into a use of the one ${this.type.name}. Change this first, or use generate, which leaves constructions alone.`;
    this.obstacles.push({ code: "indirect-construction", message, at: at.span });
  }

  private add(
    kind: Site["kind"],
    node: SyntaxNode,
    list: SyntaxNode | undefined,
    written: string,
    variable?: Declaration,
  ): void {
    const isList = list?.is("argument_list", "initializer_list") ?? true;
    const given = list && !isList ? [list] : (list?.parts ?? []);
    const [only] = given.length === 1 ? given : [];
    const inner = only && variable ? this.listOfTemporary(only) : undefined;
    const source = only && this.project.types.ofExpression(only);
    if (inner) this.add(kind, node, inner, written, variable);
    // A copy is reported as one.
    else if (source?.type !== this.type || source.layers.length > 0)
      this.found.push({ kind, node, given, isBraced: !!list && isList && isBraced(list), written, variable });
  }

  private listOfTemporary(node: SyntaxNode): SyntaxNode | undefined {
    const name = calleeName(node) ?? (node.is("compound_literal_expression") ? node.field("type") : undefined);
    return name && this.project.types.classNamedBy(name) === this.type
      ? (node.field("arguments") ?? node.field("value"))
      : undefined;
  }

  private classify(token: SyntaxNode): void {
    const { whole } = pathOf(token);
    const written = whole.text;
    const spelled = whole.parent?.is("class_specifier", "struct_specifier") ? whole.parent : whole;
    const { parent } = spelled;
    if (!parent) return;
    if (whole.role === "scope") {
      const inherits = token.enclosing("using_declaration") && lastName(parent)?.text === token.text;
      if (inherits) this.refuse(token, "This inherits its constructors");
      return;
    }
    const call = callNamedBy(token);
    if (call?.is("call_expression")) this.temporary(call, call.field("arguments"), written);
    else if (parent.is("compound_literal_expression")) this.temporary(parent, parent.field("value"), written);
    else if (parent.is("new_expression")) {
      if (parent.field("declarator") || parent.field("placement"))
        this.refuse(parent, "This builds an array, or builds in given memory");
      else this.add("new", parent, parent.field("arguments"), written);
    } else if (parent.is(...PARAMETERS)) this.parameter(parent);
    else if (parent.is("declaration", "field_declaration") && spelled.role === "type")
      for (const each of declarationsBy(parent)) this.variable(each, written);
    else if (parent.is("type_descriptor") && !parent.field("declarator")) this.typeArgument(parent, written);
    else if (parent.is("ERROR") || parent.is("argument_list")) this.inMacroCall(token, parent.parent ?? parent);
  }

  private temporary(node: SyntaxNode, list: SyntaxNode | undefined, written: string): void {
    const holder = node.parent?.is("init_declarator") ? node.parent : undefined;
    const declaration = holder?.parent && declarationsBy(holder.parent).find(({ declarator }) => declarator === holder);
    if (
      declaration?.node.field("type")?.is("placeholder_type_specifier") &&
      holder?.field("declarator") === declaration.name
    )
      this.add("variable", holder, list, written, declaration);
    else if (node.parent?.is("return_statement")) this.refuse(node, "This returns a new object");
    else this.add("temporary", node, list, written);
  }

  private variable(variable: Declaration, written: string): void {
    const { classes, types, singletons } = this.project;
    const { node, declarator, kind } = variable;
    const held = kind === "variable" ? types.ofDeclaration(variable) : undefined;
    if (!declarator || !held || held.layers.some((layer) => layer !== "array")) return;
    const list = initialiserOf(variable);
    if (held.isReference) {
      if (list && this.converts(list)) this.refuse(list, "This is converted to a new object");
    } else if (held.layers.length > 0) this.refuse(variable.name, "This is an array of them");
    else if (hasSpecifier(node, "thread_local") || hasSpecifier(node, "constexpr"))
      this.refuse(variable.name, "This is built for each thread, or by the compiler");
    else if (node.is("declaration") || hasSpecifier(node, "inline")) {
      if (!hasSpecifier(node, "extern")) this.add("variable", declarator, list, written, variable);
    } else if (!singletons.statics.namedBy(variable.name)) {
      const owner = classes.around(variable.name);
      if (owner) this.field(variable, owner, written);
    }
  }

  private field(field: Declaration, owner: CppClass, written: string): void {
    const { project } = this;
    const builders = buildersOf(project, owner);
    const lists = builders
      .flatMap(({ definitions }) => definitions)
      .map((each) => initialiserListOf(each)?.parts ?? []);
    const entryFor = (list: readonly SyntaxNode[], name: string): SyntaxNode | undefined =>
      list.find((each) => each.parts[0]?.text === name);
    const entries = lists.filter((list) => !entryFor(list, owner.name)).map((list) => entryFor(list, field.name.text));
    for (const entry of entries) if (entry) this.add("initialiser", entry, entry.parts[1], written, field);
    if (entries.length === 0 || entries.includes(undefined) || lists.length < builders.length || initialiserOf(field))
      this.add("variable", field.declarator ?? field.name, initialiserOf(field), written, field);
    const isOwner = (node: SyntaxNode): boolean =>
      project.types.ofExpression(node)?.type === owner && project.types.ofExpression(node)?.layers.length === 0;
    const assigned = codeSeeing(project, owner, "assignment_expression").find(isOwner);
    if (assigned) this.refuse(assigned, `This assigns a ${owner.name}, and so overwrites its ${field.name.text}`);
  }

  /** A constant reference binds to an object that a constructor makes on the spot. */
  private converts(value: SyntaxNode): boolean {
    const given = this.project.types.ofExpression(value);
    if (value.is("initializer_list"))
      return value.parts.length !== 1 || value.parts.some((each) => this.converts(each));
    return !!given && given.declared?.kind !== "type-parameter" && !given.type && given.layers.length <= 1;
  }

  private parameter(parameter: SyntaxNode): void {
    const { functions, types } = this.project;
    const held = types.ofParameter(parameter);
    const declared = definedBy(parameter.enclosing("declaration", "field_declaration", "function_definition"));
    const callee = declared && functions.of(declared);
    if (
      !held?.isReference ||
      held.layers.length > 0 ||
      !declared ||
      !callee ||
      (callee.owner === this.type && functions.copies(callee))
    )
      return;
    if (parameter.text.includes("&&")) this.refuse(parameter, "This takes a temporary object");
    if (!held.isConst || declared !== callee.first || !/^\w+$/.test(callee.name)) return;
    const index = parametersOf(declared).indexOf(parameter);
    for (const token of this.project.tokensNamed(callee.name)) {
      const call = callNamedBy(token);
      const argument = call && argumentsOf(call)[index];
      if (
        argument &&
        this.converts(argument) &&
        functions.namedBy(token).every((each) => each === callee) &&
        functions.namedBy(token).length > 0
      )
        this.refuse(argument, "This is converted to a new object");
    }
  }

  private typeArgument(descriptor: SyntaxNode, written: string): void {
    const { names } = this.project;
    const list = descriptor.parent;
    const name = list?.is("template_argument_list") ? list.parent?.field("name") : undefined;
    if (list?.is("cast_expression") || name?.text === "static_cast")
      this.refuse(descriptor, "This converts to a new object");
    if (!name || name.text === "static_cast" || ONLY_REFERS.test(name.text)) return;
    const call = callNamedBy(name);
    if (call && /^make_(unique|shared)$/.test(name.text)) {
      this.add(name.text === "make_unique" ? "unique" : "shared", call, call.field("arguments"), written);
      return;
    }
    const templates = names
      .resolve(name)
      .flatMap(({ node }) => (node.parent?.is("template_declaration") ? node.parent : []));
    const builds = (template: SyntaxNode): boolean => {
      const parameter = template.field("parameters")?.parts[list?.parts.indexOf(descriptor) ?? 0];
      const word = parameter?.child("type_identifier")?.text ?? parameter?.field("name")?.text;
      return (
        !word || mayBuild(this.project.code(template.file).slice(template.field("parameters")?.end, template.end), word)
      );
    };
    if (templates.length === 0 ? !descriptor.enclosing("base_class_clause") : templates.some(builds))
      this.refuse(descriptor, `${name.text} may construct objects of its own`);
  }

  private inMacroCall(at: SyntaxNode, call: SyntaxNode): void {
    const expanded = this.project.macros().expand(call.text);
    if (at.parent?.is("ERROR") || (expanded && mayBuild(expanded, this.type.name))) this.unreadable(at.span);
  }

  private searchMacros(): void {
    const { project, type } = this;
    for (const { at, token } of project.occurrences(type.name)) {
      if (token || this.isOwn(at)) continue;
      const node = project.nodeOf(at);
      const call = node.ancestry().find(isMacroCall);
      const code = project.code(at.file);
      const text =
        project.macroAt(at)?.body ??
        (call && project.macros().expand(call.text)) ??
        code.slice(Math.max(0, at.start - 20), at.end + 40);
      const isInReach = project.macroAt(at) || project.includes.visibleFrom(at.file).has(type.node.file);
      if (isInReach && !(call && type.body.holds(call)) && mayBuild(text, type.name)) this.unreadable(at);
    }
  }

  private unreadable(at: Span): void {
    const message = `${this.type.name} may be constructed here, in a macro or in code that cannot be read. Move the construction into a function first.`;
    this.obstacles.push({ code: "unreadable-reference", message, at });
  }
}

/** For code without a tree: whether the name stands anywhere but in a pointer, a reference or a qualifier. */
function mayBuild(code: string, name: string): boolean {
  return offsetsOfWord(code, name).some((offset) => {
    const [before, after] = [code.slice(Math.max(0, offset - 40), offset), code.slice(offset + name.length)];
    const template = /(\w+)\s*<\s*(?:\w+::)*$/.exec(before)?.[1];
    if (
      /^\s*(const\s*)?(::|[*&])/.test(after) ||
      /\b(class|struct|typename|friend)\s+$|(::|~)\s*$/.test(before.replace(/\bnew\s+(\w+::)+$/, "new "))
    )
      return false;
    return template
      ? /^(make_\w+|vector|deque|list|array|optional)$/.test(template)
      : /\bnew\s+(\w+::)*$/.test(before) || /^\s*[({\w]/.test(after);
  });
}
