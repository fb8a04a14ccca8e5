import { asExpression, type Blueprint, filling, type Head, type Machinery } from "../../classes/convert/spelling";
import type { ClassProject } from "../../classes/project";
import type { SyntaxNode } from "../../tree/node";

/** `?` where the file has nullable references switched on, which also shows that it is C# 8 or later. */
export function nullableMark(project: ClassProject, site: SyntaxNode): string {
  const directive = [...site.source.text.slice(0, site.start).matchAll(/^\s*#nullable\s+(enable|disable)/gm)].at(-1);
  if (directive) return directive[1] === "enable" ? "?" : "";
  const settings = project.workspace.search("<Nullable>enable", /\.(csproj|props)$/);
  const applies = (file: string): boolean => site.file.startsWith(file.slice(0, file.lastIndexOf("/") + 1));
  return settings.some(applies) ? "?" : "";
}

/** The members of each C# style. */
export function csharpMachinery(blueprint: Blueprint): Machinery {
  const { edits, site, style, handed, slot, heads, notes } = blueprint;
  const block = (header: string, ...lines: string[]): string => edits.block(site, header, lines);
  const header = ({ lead, name, parameters = "" }: Head): string => `${lead}static ${handed} ${name}${parameters}`;
  const accessor = (head: Head, ...lines: string[]): string =>
    head.parameters === undefined
      ? block(header(head), block("get", ...notes, ...lines))
      : block(header(head), ...notes, ...lines);
  const giving = (value: string): string =>
    notes.length === 0 && prefersArrow(site, heads[0])
      ? `${header(heads[0])} => ${value};`
      : accessor(heads[0], `return ${value};`);

  if (style === "locked") {
    const gate = blueprint.lock ?? blueprint.free(slot.replace(/_*$/, "Lock$&"));
    const locking = `lock (${gate})`;
    const fields = [
      ...(blueprint.lock ? [] : [`private static readonly object ${gate} = new object();`]),
      `private static ${handed}${nullableMark(edits.project, site)} ${slot};`,
    ];
    const members = heads.map((head) =>
      accessor(
        head,
        block(locking, block(`if (${slot} == null)`, ...filling(blueprint, head, false)), "", `return ${slot};`),
      ),
    );
    return { fields, members, slotPath: slot, locking };
  }
  const { value, factory } = asExpression(blueprint, "CreateInstance");
  if (style === "eager") {
    const loaded = { declaration: `private static readonly ${handed} ${slot}`, value };
    return { loaded, members: [giving(slot), ...factory], slotPath: slot };
  }
  const lazy = `${edits.libraryType("System.Lazy", site)}<${handed}>`;
  const fields = [`private static readonly ${lazy} ${slot} = new ${lazy}(() => ${value});`];
  return { fields, members: [giving(`${slot}.Value`), ...factory], slotPath: undefined };
}

/** As the old accessor was written. A new property gets `=>` unless the file spells its getters out. */
function prefersArrow(site: SyntaxNode, { model }: Head): boolean {
  if (model?.isStatic && model.body) return model.node.child("arrow_expression_clause") !== undefined;
  const hasBlockGetter = site.root.descendants("accessor_declaration").some((each) => each.child("block"));
  return !hasBlockGetter || site.root.descendants("arrow_expression_clause").length > 0;
}
