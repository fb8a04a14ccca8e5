import type { SyntaxNode } from "../../tree/node";
import { disappearsWith, type Need } from "../../tree/render-injection";
import { isInString } from "../code/syntax";
import type { ClassProject } from "../project";

/** The tokens in the code that a new variable or field of that name would clash with, or change the meaning of. */
export function rivalsOf(
  project: ClassProject,
  name: string,
  code: readonly SyntaxNode[],
  needs: readonly Need[],
): SyntaxNode[] {
  const isJava = project.dialect.id === "java";
  return code
    .flatMap((each) => project.tokensIn(each, name))
    .filter((token) => {
      const mention = project.dialect.mentionOf(token);
      const isMethod = isJava && (mention?.argumentList || token.parent?.is("method_declaration"));
      const isLabel = token.role === "name" && token.parent?.is("argument");
      return !isInString(token) && !mention?.qualifier && !isMethod && !isLabel && !disappearsWith(needs, token);
    });
}

/** Whether a parameter of that name could not be declared for the code, or not be read at every need. */
export function isTakenIn(
  project: ClassProject,
  name: string,
  code: readonly SyntaxNode[],
  needs: readonly Need[],
): boolean {
  const { types } = project;
  const isInheritedAt = (node: SyntaxNode): boolean => {
    const type = types.around(node);
    return (
      type?.isLocal === true &&
      (types.membersNamed(type, name).some(({ kind }) => kind === "field") || isInheritedAt(type.node))
    );
  };
  return (
    !project.isValidName(name) ||
    rivalsOf(project, name, code, needs).length > 0 ||
    needs.some(({ node }) => isInheritedAt(node))
  );
}
