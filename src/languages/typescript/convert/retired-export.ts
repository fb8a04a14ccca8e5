/** Leaving the module style: the class is exported in the instance's place. */
import * as ts from "typescript/ast";
import { freeName } from "../../../model/naming";
import { loads } from "../analysis/names";
import type { CodeEdits } from "../edit/code-edits";
import { type ClassNode, fileOf, hasModifier, isAccess, isAssignment, nameOf, spanOf, unwrap } from "../syntax/nodes";
import { tokensNamed } from "../syntax/scopes";
import { heldBy, isModuleExports } from "../syntax/values";
import { removePart } from "./dismantle";

export class RetiredExport {
  /** The name under which the class is exported from now on, if it was not before. */
  private newExport: { readonly name: string | undefined } | undefined;

  constructor(
    private readonly edits: CodeEdits,
    private readonly type: ClassNode,
    private readonly self: string,
    private readonly holder: ts.Node,
  ) {}

  /** Removes the instance's declaration and its exports. */
  retire(): void {
    const { edits, holder, type, self } = this;
    const home = type.getSourceFile();
    const { aliases } = edits.project.references.to(holder);
    const hadClass = edits.project.references.to(type).exported;
    for (const node of [holder, ...aliases.filter((alias) => alias.getSourceFile() === home)]) {
      const isWhole = ts.isExportAssignment(node) || (isAssignment(node) && isModuleExports(unwrap(node.left)));
      const value = heldBy(node);
      if (isWhole && value && !(hadClass && ts.isExportAssignment(node))) {
        edits.take(spanOf(value));
        edits.replaceNode(value, self);
        this.newExport ??= { name: ts.isExportAssignment(node) && !node.isExportEquals ? "default" : undefined };
      } else if (hadClass || this.newExport || ts.isVariableDeclaration(node)) this.remove(node);
      else {
        edits.take(spanOf(node));
        const target = isAssignment(node) ? unwrap(node.left) : undefined;
        edits.replaceNode(node, target && isAccess(target) ? `${target.expression.getText()}.${self} = ${self}` : self);
        this.newExport = { name: self };
      }
    }
    if (!hadClass && !this.newExport) {
      const statement = ts.isClassDeclaration(type) ? type : (type.parent.parent.parent as ts.Node);
      edits.insert(home.fileName, statement.getStart(), "export ");
      this.newExport = { name: self };
    }
    for (const alias of aliases.filter((each) => fileOf(each) !== home.fileName && ts.isExportSpecifier(each)))
      this.reexport(alias);
  }

  /** The class as an expression or type at a place that named the instance. */
  classAt(reference: ts.Node, meaning: "value" | "type"): string | undefined {
    const { edits, type, self, newExport } = this;
    const home = type.getSourceFile();
    const source = reference.getSourceFile();
    if (source === home) return self;
    if (!newExport) return edits.refer[meaning](type, reference);
    if (loads(reference))
      return isAccess(reference) && newExport.name
        ? `${reference.expression.getText()}.${newExport.name}`
        : reference.getText();
    return edits.refer.upcoming(
      home,
      newExport.name,
      reference,
      freeName(self, (name) => tokensNamed(source, name).some(ts.isIdentifier)),
    );
  }

  private reexport(specifier: ts.Node): void {
    const { edits, type, self } = this;
    const hasClass = edits.project.names.member(specifier.getSourceFile(), self) === type;
    const from = (specifier.parent.parent as ts.ExportDeclaration).moduleSpecifier;
    const isDirect =
      from && edits.project.names.moduleAt((from as ts.StringLiteral).text, from) === type.getSourceFile();
    const name = this.newExport?.name ?? (hasModifier(type, ts.ModifierFlags.Default) ? "default" : self);
    if (hasClass || !isDirect) this.remove(specifier);
    else
      edits.replaceNode(
        specifier,
        name === self ? self : `${name} as ${nameOf(specifier) === "default" ? "default" : self}`,
      );
  }

  private remove(node: ts.Node): void {
    if (!ts.isExportSpecifier(node)) {
      removePart(this.edits, node);
      return;
    }
    const { elements, parent } = node.parent as ts.NamedExports;
    if (elements.length === 1) this.edits.removeStatement(parent);
    else this.edits.removeFromList(elements.map(spanOf), (index) => elements[index] === node);
  }
}
