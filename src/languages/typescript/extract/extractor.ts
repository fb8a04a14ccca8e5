import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import type { Extractor } from "../../../model/extraction";
import { once } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import type { Reason, Span } from "../../../model/text";
import { SOURCE_FILE } from "../analysis/modules";
import { CodeEdits } from "../edit/code-edits";
import { specifierForNewExport } from "../edit/specifiers";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { type ClassNode, fileOf, isJavaScript, nameNodeOf, spanOf, topStatementOf } from "../syntax/nodes";
import { lookup, tokensNamed } from "../syntax/scopes";
import { entityName, isModule } from "../syntax/values";
import { InterfaceText } from "./interface-text";
import { carriersReaching, type TsTypedCarrier, typedCarriersOf } from "./typed-carriers";
import { publicMembersOf, type TsMember } from "./used-members";

export class TsExtractor implements Extractor<TsMember, TsTypedCarrier> {
  constructor(
    private readonly project: TsProject,
    private readonly singleton: TsSingleton,
  ) {}

  /** `ILogger` in a project that names interfaces so, otherwise `LoggerLike`. */
  usualName(): string {
    const { workspace } = this.project;
    const texts = workspace.search("interface ", SOURCE_FILE).map((file) => workspace.read(file) ?? "");
    const names = texts.flatMap((text) => text.match(/(?<=^(export )?interface )\w+/gm) ?? []);
    const hasPrefix = names.filter((name) => /^I[A-Z]/.test(name)).length * 2 > names.length;
    const choices = [...(hasPrefix ? [`I${this.singleton.name}`] : []), `${this.singleton.name}Like`];
    const isTaken = (name: string): boolean => names.includes(name) || this.clash(name) !== undefined;
    return choices.find((name) => !isTaken(name)) ?? freeName(`${this.singleton.name}Like`, isTaken);
  }

  obstacle(): Reason | undefined {
    const { type, name, at } = this.singleton;
    if (type && entityName(type) && (ts.isSourceFile(topStatementOf(type).parent) || ts.isClassDeclaration(type)))
      return undefined;
    return {
      code: "foreign-class",
      message: `${name} is not a named class of this workspace, so its members are not known. Wrap it in a class of your own.`,
      at,
    };
  }

  clash(name: string): Span | undefined {
    const { type } = this.singleton;
    const holder =
      type &&
      (lookup(name, type) ??
        this.project.names.member(type.getSourceFile(), name) ??
        firstOf(tokensNamed(type.getSourceFile(), name), (token) =>
          ts.isTypeReferenceNode(token.parent) ? token : undefined,
        ));
    return holder && spanOf(nameNodeOf(holder) ?? holder);
  }

  readonly carriers = once((): TsTypedCarrier[] => typedCarriersOf(this.project, this.singleton, this.type));

  members(): readonly TsMember[] {
    return publicMembersOf(this.project, this.singleton, this.type, this.carriers());
  }

  carriersReaching(at: Span, retyped: readonly TsTypedCarrier[]): readonly TsTypedCarrier[] {
    return this.project.source(at.file) ? carriersReaching(this.project.nodeOf(at), retyped) : [];
  }

  render(name: string, members: readonly TsMember[], retyped: readonly TsTypedCarrier[]): Rendering {
    const { project, type } = this;
    const edits = new CodeEdits(project);
    const text = new InterfaceText(edits, type, name);
    const home = type.getSourceFile();
    if (isJavaScript(home.fileName)) edits.insertBefore(topStatementOf(type), text.typedef(members), true);
    else {
      const isExported =
        isModule(home) && !home.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals);
      edits.insertBefore(topStatementOf(type), `${isExported ? "export " : ""}${text.declaration(members)}`, true);
      addImplements(edits, type, name + text.typeArguments());
    }
    for (const { node, typeAt } of retyped) {
      edits.replace(typeAt, `${typeAt.start === typeAt.end ? ": " : ""}${this.spell(edits, name, node)}`);
    }
    // A field's new type shows wherever the field is read, and an inferred result wherever its function is called.
    const edited = [...new Set(retyped.map(({ at }) => at.file))];
    const fieldNames = new Set(retyped.filter(({ node }) => isPublicField(node)).map((carrier) => carrier.name));
    const readers = [...fieldNames].flatMap((field) => project.workspace.search(`.${field}`, SOURCE_FILE));
    const dependents = [...new Set([...edited.flatMap((file) => project.modules.importersOf(file)), ...readers])];
    return { edits: edits.finish(), cautions: [], refusals: [], dependents };
  }

  private get type(): ClassNode {
    if (!this.singleton.type) throw new Error("The obstacle must be checked first");
    return this.singleton.type;
  }

  private spell(edits: CodeEdits, name: string, site: ts.Node): string {
    const home = this.type.getSourceFile();
    const source = site.getSourceFile();
    if (source === home || !isModule(home)) return name;
    if (isJavaScript(source.fileName)) {
      const { quote } = edits.styleAt(site);
      return `import(${quote}${specifierForNewExport(this.project, home, source.fileName)}${quote}).${name}`;
    }
    return (
      edits.refer.upcoming(
        home,
        name,
        site,
        freeName(name, (each) => tokensNamed(source, each).some(ts.isIdentifier)),
      ) ?? name
    );
  }
}

function isPublicField(node: ts.Node): boolean {
  const flags = (node as ts.PropertyDeclaration).modifierFlags ?? 0;
  const isField =
    ts.isPropertyDeclaration(node) ||
    ts.isPropertySignatureDeclaration(node) ||
    (flags & ts.ModifierFlags.ParameterPropertyModifier) !== 0;
  return isField && (flags & ts.ModifierFlags.Private) === 0;
}

function addImplements(edits: CodeEdits, type: ClassNode, name: string): void {
  const last = type.heritageClauses?.at(-1);
  const isListed = last?.token === ts.SyntaxKind.ImplementsKeyword;
  const headerEnd = type
    .getSourceFile()
    .text.slice(0, type.members.pos - 1)
    .trimEnd().length;
  edits.insert(fileOf(type), last?.end ?? headerEnd, isListed ? `, ${name}` : ` implements ${name}`);
}
