import * as ts from "typescript/ast";
import type { Rendering } from "../../../model/outcome";
import type { Hook, Resetter } from "../../../model/reset";
import type { Reason, Span } from "../../../model/text";
import { staticNamed, styleIn } from "../convert/class-members";
import { staticKeyword } from "../convert/templates";
import { CodeEdits } from "../edit/code-edits";
import { exportFromCommonJs } from "../edit/commonjs-exports";
import { block } from "../edit/file-style";
import { usesRequire } from "../edit/import-needs";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { constructorOf, membersOf } from "../syntax/classes";
import { fileOf, isClass, isFunction, isWithin, isWritten, nameNodeOf, spanOf, topStatementOf } from "../syntax/nodes";
import { lookup } from "../syntax/scopes";
import { isExportsLiteral, isModule, namedDeclarationOf } from "../syntax/values";
import { HookBodies } from "./hook-bodies";

/** The hooks stand beside the accessor: as static members, as methods of its object, or as functions of its file. */
export class TsResetter implements Resetter {
  private readonly accessor: ts.Node;
  /** The class or object that gets the hooks; undefined where the file does. */
  private readonly host: ts.ClassDeclaration | ts.ClassExpression | ts.ObjectLiteralExpression | undefined;

  constructor(
    private readonly project: TsProject,
    private readonly singleton: TsSingleton,
  ) {
    const [{ entity, form }] = singleton.accessors;
    this.accessor = namedDeclarationOf(entity);
    const owner = singleton.slots[0]?.owner;
    const isAssignedStatic = ts.isBinaryExpression(entity) && owner !== "global" && owner !== undefined;
    const container = form === "new" ? entity : isAssignedStatic ? owner : this.accessor.parent;
    const object = isExportsLiteral(container) ? undefined : [container].find(ts.isObjectLiteralExpression);
    this.host = isClass(container) ? container : object;
  }

  usualName(hook: Hook): string {
    return `${hook}Instance`;
  }

  obstacle(): Reason | undefined {
    const { accessor, singleton } = this;
    if (this.host || isFunction(singleton.accessors[0].entity)) return undefined;
    const exports = this.project.references.to(accessor).aliases.filter((each) => fileOf(each) === fileOf(accessor));
    const isLiveBinding = ts.isVariableDeclaration(accessor) && exports.every(ts.isExportSpecifier);
    const message = `Importers of ${singleton.name} get a copy of this export, which no hook could change. Convert it to the lazy style first.`;
    return isLiveBinding ? undefined : { code: "export-is-a-copy", message, at: spanOf(exports[0] ?? accessor) };
  }

  holderOfName(name: string): { at: Span; isHook: boolean } | undefined {
    const { project, host } = this;
    const holder = !host
      ? lookup(name, this.accessor.getSourceFile())
      : isClass(host)
        ? staticNamed(project, host, name)
        : host.properties.find((each) => nameNodeOf(each)?.getText() === name);
    if (!holder) return undefined;
    const writes = this.singleton.slots.flatMap((slot) =>
      project.singletons.slots.mentionsIn(slot, holder.getSourceFile()),
    );
    return {
      at: spanOf(nameNodeOf(holder) ?? holder),
      isHook: writes.some((each) => isWithin(each, holder) && isWritten(each)),
    };
  }

  render(names: Partial<Record<Hook, string>>): Rendering {
    const { project, host, accessor } = this;
    const edits = new CodeEdits(project);
    const file = host && isClass(host) ? styleIn(edits, host) : edits.styleAt(accessor);
    const home = accessor.getSourceFile();
    const bodies = new HookBodies(edits, this.singleton, host ?? topStatementOf(accessor));
    const exportKeyword = isModule(home) && !usesRequire(home) ? "export " : "";
    const lead = !host ? `${exportKeyword}function ` : isClass(host) ? `${staticKeyword(file)} ` : "";
    const hook = (name: string, parameter: string, body: readonly string[]): string =>
      block(file, `${lead}${name}(${parameter})${file.typed ? ": void" : ""}`, body);
    const hooks = [
      ...(names.reset ? [hook(names.reset, "", bodies.reset())] : []),
      ...(names.set ? [hook(names.set, bodies.parameter(), bodies.set())] : []),
    ];

    if (!host) {
      const declarations = [accessor, ...this.singleton.slots.flatMap((slot) => slot.declaration ?? [])];
      const last = declarations
        .map(topStatementOf)
        .reduce((a, b) => (fileOf(b) === fileOf(a) && b.end > a.end ? b : a));
      edits.insertAfter(last, hooks.join("\n\n"), true);
      if (isModule(home) && usesRequire(home)) exportFromCommonJs(edits, Object.values(names), last);
    } else if (isClass(host)) {
      const anchor =
        accessor.parent === host && isFunction(accessor) ? accessor : (constructorOf(host) ?? membersOf(host).at(-1));
      if (anchor) edits.insertAfter(anchor, hooks.join("\n\n"), true);
      else edits.insertFirst(host, hooks.join("\n\n"));
    } else edits.insertBefore(accessor, `${hooks.join(",\n")},`);

    const relatives =
      host && isClass(host)
        ? project.hierarchy.withDescendants(host).map(fileOf)
        : project.modules.importersOf(home.fileName);
    return { edits: edits.finish(), cautions: [], refusals: bodies.refusals, dependents: relatives };
  }
}
