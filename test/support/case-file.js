const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");

const CASES = path.join(__dirname, "..", "cases");
const CURSOR = "‸";
const FLAG = "⚑";
const SINGLE_KEYS = ["lang", "exec", "run", "expect"];
const REPEATED_KEYS = ["has", "lacks", "same", "lists", "finds", "clears", "leaves", "code"];

/** The cases whose path matches, in order. */
function readCases(wanted = /./) {
  return fs
    .readdirSync(CASES, { recursive: true })
    .map((name) => name.replaceAll(path.sep, "/"))
    .filter((name) => name.endsWith(".case") && wanted.test(name))
    .sort()
    .map((name) => ({ name, spec: parseCase(fs.readFileSync(path.join(CASES, name), "utf8")) }));
}

/** Reads the format that test/cases/README.md describes. */
function parseCase(source) {
  const parsed = { project: {}, probe: {}, flagged: [] };
  for (const key of REPEATED_KEYS) parsed[key] = [];
  const sections = new Map();
  let lines;
  for (const line of source.replace(/\r?\n$/, "").split(/\r?\n/)) {
    const heading = line.match(/^-- (?<name>\S+) --$/);
    if (heading) {
      lines = [];
      sections.set(heading.groups.name, lines);
    } else if (lines) lines.push(line);
    else if (line !== "" && line[0] !== "#") readHeader(parsed, line);
  }
  for (const [name, body] of sections) {
    const text = body.map((line, row) => `${withoutMarks(parsed, line, `${name}:${row + 1}`)}\n`).join("");
    if (name === "after.out") parsed.outputAfter = text;
    else if (name === "probe.out") parsed.outputOfProbe = text;
    else if (name.startsWith("probe/")) parsed.probe[name.slice("probe/".length)] = text;
    else parsed.project[name] = text;
  }
  assert.ok(parsed.run ?? parsed.lists[0] ?? parsed.finds[0], "a case needs run, lists or finds");
  if (["caution", "refusal"].includes(parsed.expect)) assert.ok(parsed.flagged[0], `mark a line with ${FLAG}`);
  return parsed;
}

function readHeader(parsed, line) {
  const [key, value] = splitOnce(line, ": ");
  if (REPEATED_KEYS.includes(key)) parsed[key].push(value);
  else if (SINGLE_KEYS.includes(key)) parsed[key] = value;
  else assert.fail(`unknown header: ${line}`);
}

function withoutMarks(parsed, line, place) {
  if (line.includes(FLAG)) parsed.flagged.push(place);
  const pieces = line.replaceAll(FLAG, "").split(CURSOR);
  if (pieces.length > 1) parsed.cursor = `${place}:${pieces[0].length + 1}`;
  return pieces.join("");
}

function splitOnce(text, separator) {
  const [first, ...rest] = text.split(separator);
  return [first, rest.join(separator)];
}

module.exports = { parseCase, readCases, splitOnce };
