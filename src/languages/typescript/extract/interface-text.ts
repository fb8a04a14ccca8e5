/** The interface's declaration. */
import * as ts from "typescript/ast";
import { indentAt } from "../../../model/layout";
import { isRequired, parametersOf } from "../convert/signature";
import type { CodeEdits } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { extendsClauseOf } from "../syntax/classes";
import { type ClassNode, type FunctionNode, hasModifier, isFunction, nameOf, unwrap } from "../syntax/nodes";
import { lookup } from "../syntax/scopes";
import { entityName } from "../syntax/values";
import type { TsMember } from "./used-members";

/** What the compiler may print that needs no import. */
const BUILT_IN =
  /^(string|number|boolean|bigint|symbol|void|undefined|null|unknown|never|any|this|readonly|true|false|Promise|Map|Set|Record|Date|RegExp|Error|Array|Generator)$/;

export class InterfaceText {
  private readonly self: string;

  constructor(
    private readonly edits: CodeEdits,
    private readonly type: ClassNode,
    private readonly name: string,
  ) {
    this.self = `${entityName(type)}${this.typeArguments()}`;
  }

  typeArguments(): string {
    const names = this.type.typeParameters?.map((each) => each.name.text);
    return names ? `<${names.join(", ")}>` : "";
  }

  /** JavaScript has no interfaces, and its members' types are rarely all written down, so it picks from the class. */
  typedef(members: readonly TsMember[]): string {
    return `/** @typedef {${this.pick(this.self, members)}} ${this.name} */`;
  }

  declaration(members: readonly TsMember[]): string {
    const { edits, type } = this;
    const file = edits.styleAt(type);
    const lineage = edits.project.names.lineage(type);
    // What a generic base class declares is in terms of its own type parameters.
    const isSpelt = ({ declarations: [first] }: TsMember): boolean =>
      first !== undefined &&
      lineage.some(
        (each) => (each === type || !each.typeParameters) && (first.parent === each || first.parent.parent === each),
      );
    const inherited = members.filter((member) => !isSpelt(member));
    const base =
      inherited.length > 0 ? ` extends ${this.pick(extendsClauseOf(type)?.getText() ?? this.self, inherited)}` : "";
    const typeParameters = type.typeParameters
      ? `<${type.typeParameters.map((each) => each.getText().replace(/^const\s+/, "")).join(", ")}>`
      : "";
    const lines = members
      .filter(isSpelt)
      .flatMap((member) => this.signaturesOf(member).map((line) => line + file.semicolon));
    return block(file, `interface ${this.name}${typeParameters}${base}`, lines);
  }

  private pick(from: string, members: readonly TsMember[]): string {
    const { quote } = this.edits.styleAt(this.type);
    return `Pick<${from}, ${members.map(({ name }) => quote + name + quote).join(" | ")}>`;
  }

  private signaturesOf({ name, declarations }: TsMember): string[] {
    const { quote } = this.edits.styleAt(this.type);
    const key = ts.isIdentifierText(name) ? name : quote + name + quote;
    const ofClass = `${this.self}[${quote}${name}${quote}]`;
    const methods = declarations.filter(ts.isMethodDeclaration);
    const overloads = methods.filter((each) => !each.body);
    if (methods.length > 0)
      return (overloads.length > 0 ? overloads : methods).map((each) => key + this.callSignature(each, ofClass));

    const getter = declarations.find(ts.isGetAccessorDeclaration);
    const setter = declarations.find(ts.isSetAccessorDeclaration);
    const field = (getter ?? setter?.parameters[0] ?? declarations[0]) as ts.PropertyDeclaration;
    const held = !field.type && field.initializer ? unwrap(field.initializer) : undefined;
    if (held && isFunction(held)) return [key + this.callSignature(held, ofClass)];
    const canWrite = setter !== undefined && !hasModifier(setter, ts.ModifierFlags.NonPublicAccessibilityModifier);
    const isReadonly = getter ? !canWrite : hasModifier(field, ts.ModifierFlags.Readonly);
    const isOptional =
      field.postfixToken?.kind === ts.SyntaxKind.QuestionToken ||
      ("questionToken" in field && field.questionToken !== undefined && !field.postfixToken);
    return [
      `${isReadonly ? "readonly " : ""}${key}${isOptional ? "?" : ""}: ${this.written(field.type) ?? this.inferred(field.name) ?? ofClass}`,
    ];
  }

  private callSignature(fn: FunctionNode, ofClass: string): string {
    const declared = parametersOf(fn);
    const parameters = declared.map((parameter, index) => {
      const type = this.written(parameter.type) ?? this.inferred(parameter.name) ?? `Parameters<${ofClass}>[${index}]`;
      const isOmissible = parameter.initializer !== undefined || parameter.questionToken !== undefined;
      const isLast = !declared.slice(index + 1).some(isRequired);
      const name = nameOf(parameter) ?? `options${index || ""}`;
      return `${parameter.dotDotDotToken ? "..." : ""}${name}${isOmissible && isLast ? "?" : ""}: ${type}${isOmissible && !isLast ? " | undefined" : ""}`;
    });
    const typeParameters = fn.typeParameters
      ? `<${fn.typeParameters.map((each) => this.written(each) ?? each.getText()).join(", ")}>`
      : "";
    const result = this.written(fn.type) ?? this.inferred(fn) ?? `ReturnType<${ofClass}>`;
    // A fake cannot return an instance of the class.
    return `${typeParameters}(${parameters.join(", ")}): ${result === this.self ? this.name + this.typeArguments() : result}`;
  }

  private written(node: ts.Node | undefined): string | undefined {
    if (!node) return undefined;
    const text =
      node.getSourceFile() === this.type.getSourceFile() ? node.getText() : this.edits.refer.copy(node, this.type);
    return text?.replaceAll("\r\n", "\n").replaceAll(`\n${indentAt(node.getSourceFile().text, node.getStart())}`, "\n");
  }

  /** The type of a name, or what a function returns, if the compiler's spelling of it holds beside the class. */
  private inferred(node: ts.Node): string | undefined {
    const twin = this.edits.project.programs.checking(node);
    if (!twin) return undefined;
    const { checker } = twin;
    const signature = isFunction(twin.node) ? checker.getSignatureFromDeclaration(twin.node) : undefined;
    const type = signature ? checker.getReturnTypeOfSignature(signature) : checker.getTypeAtLocation(twin.node);
    const text = type && checker.typeToString(type);
    const names = text?.replace(/"[^"]*"|[\w$]+\??:/g, "").match(/[A-Za-z_$][\w$]*|\.\.\./g) ?? [];
    return names.every(
      (name) => BUILT_IN.test(name) || lookup(name, node, "type") === (lookup(name, this.type, "type") ?? null),
    )
      ? text
      : undefined;
  }
}
