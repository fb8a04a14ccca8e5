/** Mentions in files that hold or call JavaScript but that the compiler does not parse. */

import { posix } from "node:path";
import type * as ts from "typescript/ast";
import { hasWord, offsetsOfWord } from "../../../model/naming";
import type { Reason } from "../../../model/text";
import { mentionInUnreadable } from "../../../model/workspace";
import type { TsProject } from "../project";
import { entityName, isModule, namedDeclarationOf } from "../syntax/values";
import { SOURCE_FILE, specifiersInText, withoutExtension } from "./modules";
import type { Entity } from "./names";

const EMBEDDING_FILE = /\.(vue|svelte|astro|mdx|marko|html?|ejs|hbs|coffee)$/;

/** `name` is what `module` calls the entity: an export's name, a member's, or "default". */
export function unreadableMentions(project: TsProject, entity: Entity, name: string, module: ts.SourceFile): Reason[] {
  const { workspace } = project;
  const stem = posix.basename(withoutExtension(module.fileName).replace(/\/index$/, ""));
  const word = name === "default" ? stem : name;
  const label = entityName(entity) ?? word;
  const embedded = workspace.search(word, EMBEDDING_FILE).flatMap((file) => {
    const code = withoutSamples(file, workspace.read(file) ?? "");
    const [start] = offsetsOfWord(code, word);
    if (start === undefined || !canReach(project, entity, word, module, file, code)) return [];
    const message = `${label} is mentioned in a ${posix.extname(file)} file, which cannot be edited safely. Move that code into a module first.`;
    return [{ code: "unreadable-reference", message, at: { file, start, end: start + word.length } }];
  });
  const unread = workspace.search(word, SOURCE_FILE).filter((file) => workspace.read(file) === undefined);
  return [...embedded, ...unread.map((file) => mentionInUnreadable(label, file))];
}

/** Code that a page only shows is blanked out. */
function withoutSamples(file: string, text: string): string {
  const samples = file.endsWith(".mdx")
    ? /^[ \t]*(`{3,}|~{3,})[\s\S]*?^[ \t]*\1|`[^`\n]+`/gm
    : /<(pre|code)\b[\s\S]*?<\/\1>|<!--[\s\S]*?-->/g;
  return text.replace(samples, (sample) => " ".repeat(sample.length));
}

function canReach(
  project: TsProject,
  entity: Entity,
  word: string,
  module: ts.SourceFile,
  file: string,
  code: string,
): boolean {
  const { names, modules, packages } = project;
  const { parent } = namedDeclarationOf(entity);
  const owner = parent && entityName(parent);
  if (owner && !hasWord(code, owner) && !code.includes(posix.basename(withoutExtension(module.fileName)))) return false;
  if (
    file.endsWith(".mdx") &&
    !code.split("\n").some((line) => line.startsWith("import ") && line.includes(owner ?? word))
  )
    return false;
  if (!isModule(module)) return true;
  const leadsThere = (specifier: string): boolean => {
    const target = modules.resolve(specifier, file);
    if (!target)
      return (
        !packages.isDependency(specifier, file) &&
        hasWord(withoutExtension(module.fileName), posix.basename(withoutExtension(specifier)))
      );
    return (
      target === module.fileName || names.member(project.source(target), owner ?? word) === (owner ? parent : entity)
    );
  };
  // Nuxt and its kin import top-level names for a component without a line that says so.
  const isAutoImported =
    file.endsWith(".vue") &&
    code.includes(`${owner ?? word}${owner ? "." : "("}`) &&
    !new RegExp(`\\b(import|function|const|let)\\b[^=;(]*\\b${(owner ?? word).replaceAll("$", "\\$")}\\b`).test(code);
  return isAutoImported || specifiersInText(code).some(leadsThere);
}
