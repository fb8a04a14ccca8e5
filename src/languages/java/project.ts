import type { Workspace } from "../../model/workspace";
import type { ClassType } from "../classes/code/declarations";
import { lastName, pathOf } from "../classes/code/syntax";
import { ClassProject, type ImpliedConstructions } from "../classes/project";
import type { SyntaxNode } from "../tree/node";
import type { TreeParser } from "../tree/parser";
import { javaDialect } from "./dialect";
import { JAVA_FRAMEWORKS } from "./frameworks";

export class JavaProject extends ClassProject {
  readonly frameworks = JAVA_FRAMEWORKS;

  constructor(workspace: Workspace, parser: TreeParser) {
    super(workspace, parser, javaDialect());
  }

  /** `outer.new Inner()` looks the name up in the outer object's class. */
  impliedConstructionsOf(type: ClassType): ImpliedConstructions {
    const { outer } = type;
    const creations = (outer ? this.tokensNamed(type.name) : []).flatMap((token) => {
      const creation = token.enclosing("object_creation_expression");
      const written = creation?.field("type");
      const isNamed = written?.holds(token) && lastName(pathOf(written) ?? "") === type.name;
      return creation?.child(".") && isNamed && this.names.typeOf(written) !== type ? [creation] : [];
    });
    const mayBeOwn = (creation: SyntaxNode): boolean => {
      const declared = this.values.typeOf(creation.parts[0])?.declared;
      return !declared || this.types.lineageOf(declared).some((each) => each === outer);
    };
    return { nodes: creations.filter(mayBeOwn), unclear: [] };
  }
}
