import * as ts from "typescript/ast";
import type { Body } from "../../../model/body";
import { isDefined, reachable } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import type { TsProject } from "../project";
import { findEvaluated, unitOf } from "../syntax/execution";
import { fileOf, isInType, isJavaScript, keyText, topStatementOf, unwrap } from "../syntax/nodes";
import { declaredBy, mentionsOf } from "../syntax/scopes";
import { loadedSpecifier } from "../syntax/values";

/** Which modules load which at run time. */
export class Loading {
  constructor(private readonly project: TsProject) {}

  /** The workspace files that loading this one loads directly, in order. */
  readonly importsOf = memoize((file: string): string[] => {
    const source = this.project.source(file);
    return source ? this.importsIn(source) : [];
  });

  /** The file and everything that it loads. */
  readonly closureOf = memoize((file: string): ReadonlySet<string> => reachable([file], this.importsOf));

  /** Also serves a text that the file does not hold yet. */
  importsIn(source: ts.SourceFile): string[] {
    const requires = /\brequire\s*\(/.test(source.text);
    const specifiers = source.statements.flatMap((statement) => this.loadedBy(statement, requires));
    return specifiers.map((specifier) => this.project.modules.resolve(specifier, source.fileName)).filter(isDefined);
  }

  /**
   * The code that may run before a top-level declaration is initialised: the statements above it, and the modules
   * that its own module loads first. Whether they do depends on where the program enters an import cycle.
   */
  before(declaration: ts.Node): Body[] {
    const { bodies } = this.project;
    const source = declaration.getSourceFile();
    const own = topStatementOf(declaration);
    const above = source.statements.filter((statement) => statement.end <= own.pos);
    const others = [...this.cycleOf(source.fileName)].filter((file) => file !== source.fileName);
    return [...above.map(bodies.evaluating), ...others.map(this.project.source).filter(isDefined).map(bodies.of)];
  }

  /** The files that this one loads and that load it in turn, itself included. */
  readonly cycleOf = memoize((file: string): ReadonlySet<string> => {
    const loaded = this.closureOf(file);
    const { modules } = this.project;
    if (!modules.importersOf(file).some((importer) => loaded.has(importer))) return new Set([file]);
    return reachable([file], (each) => modules.importersOf(each).filter((importer) => loaded.has(importer)));
  });

  /** Whether the file's own top-level code does something that others could notice, beyond defining its exports. */
  readonly actsAsItLoads = memoize((file: string): boolean => {
    const source = this.project.source(file);
    if (!source) return false;
    const { bodies, singletons } = this.project;
    const fillings = singletons
      .inFile(file)
      .flatMap(({ filling }) => (filling && ts.isSourceFile(unitOf(filling.value)) ? [filling.value] : []));
    const actions = source.statements.filter(
      (each) => ts.isExpressionStatement(each) && ts.isCallExpression(unwrap(each.expression)),
    );
    return [...fillings, ...actions].some((each) => bodies.effectIn(each));
  });

  /** Whether importing `module` at the top of `file` would make it act sooner than it does now. */
  wouldActSooner(module: string, file: string): boolean {
    return this.actsAsItLoads(module) && !this.closureOf(file).has(module);
  }

  private loadedBy(statement: ts.Node, requires: boolean): string[] {
    if (ts.isImportDeclaration(statement))
      return this.survives(statement) ? [keyText(statement.moduleSpecifier) ?? ""] : [];
    if (ts.isExportDeclaration(statement))
      return statement.isTypeOnly ? [] : [keyText(statement.moduleSpecifier)].filter(isDefined);
    if (ts.isExternalModuleReference((statement as ts.ImportEqualsDeclaration).moduleReference ?? statement)) {
      const reference = (statement as ts.ImportEqualsDeclaration).moduleReference as ts.ExternalModuleReference;
      return [keyText(reference.expression) ?? ""];
    }
    const specifiers: string[] = [];
    if (!requires) return specifiers;
    findEvaluated(statement, (node) => {
      const specifier = loadedSpecifier(node);
      if (specifier && (node as ts.CallExpression).expression.kind !== ts.SyntaxKind.ImportKeyword)
        specifiers.push(specifier);
    });
    return specifiers;
  }

  /** The compiler drops an import whose names only stand in types. */
  private survives(statement: ts.ImportDeclaration): boolean {
    const clause = statement.importClause;
    const file = fileOf(statement);
    if (!clause || isJavaScript(file)) return true;
    if (clause.phaseModifier === ts.SyntaxKind.TypeKeyword) return false;
    if (!this.project.modules.resolve(keyText(statement.moduleSpecifier) ?? "", file)) return false;
    if (this.project.configs.of(file).options.verbatimModuleSyntax) return true;
    return declaredBy(statement).some((binding) => mentionsOf(binding).some((mention) => !isInType(mention)));
  }
}
