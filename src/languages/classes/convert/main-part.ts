import type { SyntaxNode } from "../../tree/node";
import type { ClassType } from "../code/declarations";

/** The part of a partial class that new code goes into: `Form.cs` rather than `Form.Designer.cs`. */
export function mainPartOf({ declarations, name, node }: ClassType): SyntaxNode {
  const rank = ({ file }: SyntaxNode): number =>
    file.endsWith(`/${name}.cs`) ? 0 : /\.(designer|generated|g(\.i)?)\.cs$/i.test(file) ? Infinity : file.length;
  return declarations.toSorted((a, b) => rank(a) - rank(b))[0] ?? node;
}
