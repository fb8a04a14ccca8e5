import { createHash } from "node:crypto";
import { displayName, version } from "../../package.json";
import { keyOf } from "../checks/baseline";
import type { PlacedFinding } from "../engine/protocol";
import { RULE_IDS, RULES, type Severity } from "../model/rules";

const LEVELS: Record<Severity | "off", string> = {
  error: "error",
  warning: "warning",
  info: "note",
  hint: "note",
  off: "none",
};

/** The findings' files are from the root. */
export function sarifOf(findings: readonly PlacedFinding[]): object {
  const rules = RULE_IDS.map((id) => ({
    id,
    shortDescription: { text: RULES[id].finds },
    defaultConfiguration: { enabled: RULES[id].severity !== "off", level: LEVELS[RULES[id].severity] },
  }));
  const seen = new Map<string, number>();
  const results = findings.map((finding) => {
    const { rule, severity, message, file, line, column, endColumn } = finding;
    const hash = createHash("sha256").update(keyOf(finding)).digest("hex").slice(0, 32);
    seen.set(hash, (seen.get(hash) ?? 0) + 1);
    const physicalLocation = {
      artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column, endColumn },
    };
    return {
      ruleId: rule,
      ruleIndex: RULE_IDS.indexOf(rule),
      level: LEVELS[severity],
      // Brackets would be read as a link, and braces as a placeholder.
      message: { text: message.replace(/[[\]\\]/g, "\\$&").replace(/[{}]/g, "$&$&") },
      locations: [{ physicalLocation }],
      partialFingerprints: { "singletonRefactor/v1": `${hash}:${seen.get(hash)}` },
    };
  });
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: displayName, version, rules } }, columnKind: "utf16CodeUnits", results }],
  };
}
