import type { Extractor } from "../../../model/extraction";
import { once } from "../../../model/memo";
import type { Rendering } from "../../../model/outcome";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, typeHolds } from "../code/declarations";
import { isInString } from "../code/syntax";
import { rendering } from "../convert/rendering";
import type { ClassEdits } from "../edits";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { Carriers, type ClassCarrier } from "./carriers";
import { type InterfaceMember, interfaceMembersOf } from "./members";

/** `extract-interface` for Java and C#. The interface stands beside the class and is as visible. */
export abstract class ClassExtractor implements Extractor<InterfaceMember, ClassCarrier> {
  protected readonly type: ClassType;
  readonly members = once(() => interfaceMembersOf(this.project, this.type));

  constructor(
    protected readonly project: ClassProject,
    private readonly singleton: ClassSingleton,
  ) {
    this.type = singleton.type;
  }

  abstract usualName(): string;
  /** Writes the interface, and makes the class implement it. `header` is like `public interface Name`. */
  protected abstract declare(
    edits: ClassEdits,
    name: string,
    header: string,
    members: readonly InterfaceMember[],
  ): void;

  obstacle(): Reason | undefined {
    const { type, singleton } = this;
    const { name, at } = type;
    if (singleton.instanceType.kind === "interface") {
      const message = `${name} is handed out as the interface ${singleton.instanceType.name} already. Let your fakes implement that.`;
      return { code: "has-interface", message, at };
    }
    const message = `${name} has type parameters, which its users would have to repeat. Declare the interface by hand.`;
    return type.typeParameters.length > 0
      ? { code: "generic-class", message, at }
      : this.project.unclearMentions(name)[0];
  }

  clash(name: string): Span | undefined {
    const { project, type } = this;
    const { names, types } = project;
    const twin = types.named(name).find((each) => each.namespace === type.namespace || each.outer === type);
    // A new type in the package takes precedence over what a wildcard import offers.
    const isCaptured = (token: SyntaxNode): boolean => {
      const { variable, members } = project.values.meaningOf(token);
      const isType = !isInString(token) && token.role !== "name" && !variable && members.length === 0;
      return (
        isType &&
        names
          .scopesAt(token)
          .some(
            ({ namespace, imports }) =>
              namespace === type.namespace || imports.some((each) => !each.name && each.path === type.namespace),
          )
      );
    };
    return twin?.at ?? project.tokensNamed(name).find(isCaptured)?.span;
  }

  carriers(): ClassCarrier[] {
    return new Carriers(
      this.project,
      this.singleton,
      this.members().filter((each) => each.isUsed()),
    ).all();
  }

  /** Parsing finds no type errors, so `carriers` has followed the values already. */
  carriersReaching(at: Span, retyped: readonly ClassCarrier[]): ClassCarrier[] {
    return retyped.filter(({ type }) => type.holds(at));
  }

  render(name: string, members: readonly InterfaceMember[], retyped: readonly ClassCarrier[]): Rendering {
    const access = this.type.modifiers
      .map(({ text }) => text)
      .filter((text) => /^(public|protected|internal|private)$/.test(text));
    return rendering(this.project, (edits) => {
      this.declare(edits, name, [...new Set(access), "interface", name].join(" "), members);
      for (const { member } of members) if (member.visibility !== "public") edits.setAccess(member, "public");
      for (const { type } of retyped) edits.replace(type, this.nameAt(edits, name, type));
    });
  }

  private nameAt(edits: ClassEdits, name: string, site: SyntaxNode): string {
    const { outer, namespace } = this.type;
    if (outer) return typeHolds(outer, site) ? name : `${edits.typeName(outer, site)}.${name}`;
    const isInScope = !namespace || this.project.names.scopesAt(site).some((scope) => scope.namespace === namespace);
    if (site.text.endsWith(`.${this.type.name}`)) return site.text.slice(0, -this.type.name.length) + name;
    return isInScope ? name : edits.libraryType(`${namespace}.${name}`, site);
  }
}
