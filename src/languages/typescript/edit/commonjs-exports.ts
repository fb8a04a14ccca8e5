import type * as ts from "typescript/ast";
import { topStatementOf, unwrap } from "../syntax/nodes";
import { isExportsLiteral, isModuleExports } from "../syntax/values";
import type { CodeEdits } from "./code-edits";

/** Exports, from a CommonJS module, names whose declarations are being added after a top-level statement. */
export function exportFromCommonJs(edits: CodeEdits, names: readonly string[], after: ts.Node): void {
  const assignments = edits.project.names.assignedMembers(after.getSourceFile()).get("exports");
  const whole = assignments?.findLast((each) => isModuleExports(each.left));
  const literal = whole && unwrap(whole.right);
  if (literal && isExportsLiteral(literal) && literal.pos >= after.end) {
    edits.insertItem(literal, literal.properties, literal.properties.length, names.join(", "));
    return;
  }
  const lines = names.map((name) => `module.exports.${name} = ${name}${edits.styleAt(after).semicolon}`);
  edits.insertAfter(whole && whole.end > after.end ? topStatementOf(whole) : after, lines.join("\n"));
}
