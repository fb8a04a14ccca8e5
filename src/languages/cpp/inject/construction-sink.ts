import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { type Declaration, declaratorChain } from "../syntax/declarations";
import type { CallForm } from "./calls";

/** Is told of each place that may construct a class. */
export interface ConstructionSink {
  construction(node: SyntaxNode, form: CallForm, given: readonly SyntaxNode[]): void;
  /** A value where the class is wanted: an instance, a braced list, or something that a constructor converts. */
  conversion(value: SyntaxNode): void;
  member(field: Declaration): void;
  unknown(at: Span, how: string): void;
  readonly convertsSilently: boolean;
  readonly takesBraces: boolean;
}

export const isByValue = (declarator: SyntaxNode | undefined): boolean =>
  !declaratorChain(declarator).some(({ type }) => /pointer|reference/.test(type));

/** Where the value's type is not known, it is taken to be the class already. */
export function convert(project: CppProject, sink: ConstructionSink, value: SyntaxNode): void {
  if (value.is("conditional_expression"))
    for (const each of [...value.fields("consequence"), ...value.fields("alternative")]) convert(project, sink, each);
  else if (value.is("initializer_list") || project.types.ofExpression(value)) sink.conversion(value);
}
