/** The parameters and fields that carry the instance, and whether an interface would do for them. */
import type { TypedCarrier } from "../../../model/extraction";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { selectOverloads } from "../analysis/overloads";
import { mentionsOfVariable, ownMethodCall } from "../convert/holders";
import { isVirtual } from "../convert/traits";
import type { CppProject } from "../project";
import {
  type Declaration,
  declarationNamedBy,
  declarationsBy,
  definedBy,
  hasSpecifier,
  initialValueOf,
  PARAMETERS,
  parametersOf,
} from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import {
  argumentsOf,
  calleeName,
  callNamedBy,
  isNull,
  lastName,
  operatorOf,
  outsideParentheses,
  pathOf,
} from "../syntax/names";

export interface CppCarrier extends TypedCarrier {
  /** The class's name in each of its declarations. */
  readonly tokens: SyntaxNode[];
  /** The function whose parameter it is. */
  readonly callee: CppFunction | undefined;
  pinned: Reason | undefined;
}

interface Tracked extends CppCarrier {
  readonly variables: Declaration[];
  /** The carriers that its value is handed to. */
  readonly feeds: Map<Tracked, SyntaxNode>;
}

export class Carriers {
  private readonly byNode = new Map<SyntaxNode, Tracked>();

  constructor(
    private readonly project: CppProject,
    private readonly type: CppClass,
    private readonly offers: (member: string) => boolean,
  ) {}

  find(): CppCarrier[] {
    for (const token of this.project.types.mentionsOf(this.type)) this.collect(token);
    const all = [...new Set(this.byNode.values())];
    for (const carrier of all) {
      // Tests are never retyped, so what is handed to them must stay the class.
      if (this.project.isTest(carrier.at.file)) this.pin(carrier, carrier.tokens[0], "it belongs to a test");
      this.checkSignature(carrier);
      for (const variable of carrier.variables) this.follow(carrier, variable);
    }
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (const carrier of all.filter(({ pinned }) => !pinned)) {
        const [fed, at] = [...carrier.feeds].find(([each]) => each.pinned) ?? [];
        if (fed) this.pin(carrier, at, `it is handed to ${fed.name}, which needs the class`);
        isChanged ||= fed !== undefined;
      }
    }
    return all;
  }

  private pin(carrier: Tracked, at: SyntaxNode | undefined, cause: string): void {
    carrier.pinned ??= {
      code: "needs-class",
      message: `${carrier.name} stays a ${this.type.name}, because ${cause}.`,
      at: at?.span ?? carrier.at,
    };
  }

  private collect(token: SyntaxNode): void {
    const { classes, functions, types } = this.project;
    const node = token.enclosing(...PARAMETERS, "field_declaration", "declaration", "function_definition");
    if (
      !node?.field("type")?.holds(token) ||
      pathOf(token).whole.role === "scope" ||
      macroCallOf(node) ||
      classes.around(token) === this.type
    )
      return;
    const [variable, ...others] = declarationsBy(node);
    const isField =
      node.is("field_declaration") &&
      variable?.kind === "variable" &&
      !hasSpecifier(node, "static") &&
      others.length === 0;
    const held = node.is(...PARAMETERS) ? types.ofParameter(node) : isField ? types.ofDeclaration(variable) : undefined;
    const shape = `${held?.layers.join()}${held?.isReference ? "&" : ""}`;
    if (
      held?.type !== this.type ||
      !(/^(&|pointer|shared)$/.test(shape) || (shape === "shared&" && hasSpecifier(node, "const")))
    )
      return;
    const declared = isField
      ? undefined
      : definedBy(node.enclosing("declaration", "field_declaration", "function_definition"));
    const index = declared ? parametersOf(declared).indexOf(node) : -1;
    if (!isField && index < 0) return;
    const callee = declared && functions.of(declared);
    const siblings = callee?.declarations.flatMap((each) => parametersOf(each)[index] ?? []) ?? [node];
    const name = siblings.map((each) => declarationsBy(each)[0]?.name.text).find(Boolean) ?? "This parameter";
    const carrier: Tracked = this.byNode.get(node) ?? {
      name,
      at: (siblings[0] ?? node).span,
      pinned: undefined,
      tokens: [],
      callee,
      variables: [],
      feeds: new Map(),
    };
    for (const each of siblings) this.byNode.set(each, carrier);
    carrier.tokens.push(token);
    if (variable) carrier.variables.push(variable);
  }

  private checkSignature(carrier: Tracked): void {
    const { project } = this;
    const { callee } = carrier;
    if (!callee) return;
    if (carrier.tokens.length < callee.declarations.length)
      this.pin(carrier, undefined, "one of its declarations names the class in another way");
    const overrides =
      callee.owner &&
      project.classes.lineage(callee.owner).some((each) => project.classes.methods(each, callee.name).some(isVirtual));
    if (overrides) this.pin(carrier, undefined, `${callee.name} is virtual, and shares its signature with others`);
    const tokens = callee.kind === "constructor" || !/^\w+$/.test(callee.name) ? [] : project.tokensNamed(callee.name);
    const value = tokens.find(
      (token) => !declarationNamedBy(token) && !callNamedBy(token) && project.functions.namedBy(token).includes(callee),
    );
    if (value) this.pin(carrier, value, `${callee.name} is used as a value here`);
  }

  private follow(carrier: Tracked, variable: Declaration): void {
    const { project } = this;
    const scope = variable.node.enclosing("function_definition");
    const hidden = project.macrosMentioning(variable.name.text).find(({ name }) => scope?.text.includes(name));
    if (hidden) this.pin(carrier, undefined, `the macro ${hidden.name} may use it`);
    for (const mention of mentionsOfVariable(project, variable)) this.check(carrier, mention);
  }

  private check(carrier: Tracked, expression: SyntaxNode): void {
    const node = outsideParentheses(expression);
    const { parent, role } = node;
    if (!parent) return;
    const isMoved = parent.parent && /^(move|c?ref)$/.test(calleeName(parent.parent)?.text ?? "");
    const isPointer = this.project.types.ofExpression(node)?.layers.length;
    const through = parent.is("pointer_expression")
      ? parent
      : isMoved
        ? parent.parent
        : isPointer
          ? ownMethodCall(node, "get")
          : undefined;
    const statement = parent
      .ancestry()
      .slice(0, 3)
      .find((each) => each.is("declaration"));
    const alias =
      statement?.field("type")?.is("placeholder_type_specifier") &&
      declarationsBy(statement).find((each) => initialValueOf(each) === node);
    const member = parent.is("field_expression") ? lastName(parent)?.text : undefined;
    const isTested =
      role === "condition" ||
      parent.is("condition_clause") ||
      /^(!|&&|\|\||[=!]=)$/.test(operatorOf(parent) ?? "") ||
      calleeName(parent.parent ?? parent)?.text === "assert";
    const isFilled =
      role === "left" ||
      parent.is("field_initializer", "lambda_capture_specifier") ||
      parent.text.startsWith("(void)") ||
      isNull(node);
    if (through) this.check(carrier, through);
    else if (alias) this.follow(carrier, alias);
    else if (member !== undefined) {
      if (!this.offers(member)) this.pin(carrier, parent, `this uses ${member}, which an interface cannot have`);
    } else if (!isTested && !(isFilled && !parent.is("binary_expression"))) {
      const targets = this.targetsOf(node).map((each) => each && this.byNode.get(each));
      for (const target of targets.length > 0 ? targets : [undefined]) {
        if (target) carrier.feeds.set(target, node);
        else this.pin(carrier, node, "this hands it to code that needs the class");
      }
    }
  }

  /** The parameters or the field that an expression is put into. */
  private targetsOf(node: SyntaxNode): (SyntaxNode | undefined)[] {
    const { classes, functions, names, types } = this.project;
    const list = node.parent;
    if (list?.is("assignment_expression")) return [names.variableOf(list.field("left") ?? list)?.node];
    const taker = list?.is("argument_list", "initializer_list") ? list.parent : undefined;
    if (!list || !taker) return [];
    const name = calleeName(taker);
    const entry = taker.is("field_initializer") ? taker.parts[0] : undefined;
    const variable = entry
      ? names.variableOf(entry)
      : taker.is("init_declarator") && taker.parent
        ? declarationsBy(taker.parent).find(({ declarator }) => declarator === taker)
        : undefined;
    if (variable && this.byNode.has(variable.node)) return [variable.node];
    const called = name && !/^make_/.test(name.text) ? functions.namedBy(name) : [];
    const built = variable
      ? types.ofDeclaration(variable)?.type
      : entry
        ? types.classNamedBy(entry)
        : types.ofExpression(taker)?.type;
    const overloads =
      called.length > 0 ? called : built ? classes.constructors(built).filter((each) => !functions.copies(each)) : [];
    const given = name ? argumentsOf(taker) : list.parts;
    return selectOverloads(this.project, overloads, given).map(({ first }) => parametersOf(first)[given.indexOf(node)]);
  }
}
