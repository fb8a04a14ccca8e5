// Random programs that use a singleton through call graphs with classes, closures, recursion and optional parameters.
const fc = require("fast-check");

const SINGLETONS = {
  lazy: {
    fetch: "Counter.getInstance()",
    members:
      "private static one: Counter | undefined;\n  static getInstance(): Counter {\n    return (Counter.one ??= new Counter());\n  }",
  },
  getter: {
    fetch: "Counter.instance",
    members:
      "private static one: Counter | undefined;\n  static get instance(): Counter {\n    if (!Counter.one) Counter.one = new Counter();\n    return Counter.one;\n  }",
  },
  field: { fetch: "Counter.shared", members: "static readonly shared = new Counter();" },
  module: { fetch: "counter", members: "", tail: "export const counter = new Counter();\n" },
};

const PLACEMENTS = {
  plain: (code) => `out.push(${code});`,
  conditional: (code) => `if (n % 2 === 1) out.push(${code});`,
  callback: (code) => `[1, 2].forEach(() => out.push(${code}));`,
  deferred: (code) => `later.push(() => ${code});`,
  loop: (code) => `for (let round = 0; round < n; round++) out.push(${code});`,
  afterPrinting: (code) => `console.log("step", n);\n  out.push(${code});`,
};

const step = fc.record({
  action: fc.constantFrom("use", "use", "local", "call", "call", "call", "value", "reset"),
  placement: fc.constantFrom(...Object.keys(PLACEMENTS)),
  target: fc.nat(7),
  extraArguments: fc.boolean(),
});

const unit = fc.record({
  kind: fc.constantFrom("function", "arrow", "static", "method", "constructor", "field", "subclass"),
  tail: fc.constantFrom("", "optional", "rest"),
  steps: fc.array(step, { minLength: 1, maxLength: 3 }),
});

const programs = fc.record({
  style: fc.constantFrom(...Object.keys(SINGLETONS)),
  noisy: fc.constantFrom(false, false, true),
  resets: fc.constantFrom(false, false, false, true),
  units: fc.array(unit, { minLength: 2, maxLength: 6 }),
});

const TAILS = {
  "": { declared: "", shown: '""', given: "" },
  optional: { declared: ', label = "none"', shown: "label", given: ', "given"' },
  rest: { declared: ", ...labels: string[]", shown: "labels.join()", given: ', "a", "b"' },
};

function callOf(units, index, argument, withExtra) {
  const { kind, tail } = units[index];
  const list = `(${argument}${withExtra ? TAILS[tail].given : ""})`;
  if (kind === "function" || kind === "arrow") return `unit${index}${list}`;
  if (kind === "static") return `Unit${index}.run${list}`;
  if (kind === "constructor") return `new Unit${index}${list}.result`;
  return kind === "field" ? `new Unit${index}().work${list}` : `new Unit${index}().run${list}`;
}

function statementOf(program, { action, placement, target, extraArguments }, position) {
  const { fetch } = SINGLETONS[program.style];
  const index = target % program.units.length;
  const place = PLACEMENTS[placement];
  if (action === "local") return `const held${position} = ${fetch};\n  ${place(`held${position}.next()`)}`;
  if (action === "reset" && program.resets && ["lazy", "getter"].includes(program.style)) return "Counter.forget();";
  const isPlainFunction = ["function", "arrow"].includes(program.units[index].kind) && program.units[index].tail === "";
  if (action === "value" && isPlainFunction) return place(`[n - 1].map(unit${index}).join()`);
  return place(
    action === "call" || action === "value" ? callOf(program.units, index, "n - 1", extraArguments) : `${fetch}.next()`,
  );
}

function unitOf(program, { kind, tail, steps }, index) {
  const parameters = `(n: number${TAILS[tail].declared})`;
  const statements = steps.map((each, position) => `  ${statementOf(program, each, position)}\n`).join("");
  const body = (finish) =>
    `{\n  const out: string[] = [${TAILS[tail].shown}];\n  if (n > 0) {\n${statements}  }\n  ${finish} \`${index}(\${out.join()})\`;\n}`;
  const method = `${parameters}: string ${body("return")}`;
  return {
    function: `export function unit${index}${method}`,
    arrow: `export const unit${index} = ${parameters}: string => ${body("return")};`,
    static: `export class Unit${index} {\nstatic run${method}\n}`,
    method: `export class Unit${index} {\nrun${method}\n}`,
    constructor: `export class Unit${index} {\nreadonly result: string;\nconstructor${parameters} ${body("this.result =")}\n}`,
    field: `export class Unit${index} {\nreadonly first = ${SINGLETONS[program.style].fetch}.next();\nreadonly second = this.first + "!";\nwork = ${parameters}: string => ${body("return this.second +")};\n}`,
    subclass: `class Base${index} {\nconstructor(readonly mark = "base") {}\nrun${method}\n}\nexport class Unit${index} extends Base${index} {\nconstructor() {\nsuper("sub");\n}\n}`,
  }[kind];
}

/** The program's files, and the expression that fetches its singleton. */
function filesOf(program) {
  const { fetch, members, tail = "" } = SINGLETONS[program.style];
  const imported = program.style === "module" ? "counter" : "Counter";
  const forget = members.includes("one:") ? "  static forget(): void {\n    Counter.one = undefined;\n  }\n" : "";
  const names = program.units.map(({ kind }, index) =>
    kind === "function" || kind === "arrow" ? `unit${index}` : `Unit${index}`,
  );
  const calls = program.units.map(
    (_, index) => `console.log(${callOf(program.units, index, "2", index % 2 === 0)});\n`,
  );
  return {
    fetch,
    files: {
      "tsconfig.json": '{ "compilerOptions": { "strict": true, "target": "es2022", "module": "preserve" } }\n',
      "counter.ts": `export class Counter {\n  private count = 0;\n  ${members}\n${forget}  constructor() {${program.noisy ? '\n    console.log("built");\n  ' : ""}}\n  next(): string {\n    return String(++this.count);\n  }\n}\n${tail}`,
      "formatter.ts": "export class Formatter {\n  wrap(text: string): string {\n    return [text].join();\n  }\n}\n",
      "units.ts": `import { ${imported} } from "./counter";\n\nexport const later: (() => string)[] = [];\n\n${program.units.map((each, index) => unitOf(program, each, index)).join("\n\n")}\n`,
      "main.ts": `import { ${imported} } from "./counter";\nimport { Formatter } from "./formatter";\nimport { later, ${names.join(", ")} } from "./units";\n\n${calls.join("")}for (const task of later.slice()) console.log(new Formatter().wrap(task()));\nconsole.log(${fetch}.next());\n`,
    },
  };
}

module.exports = { programs, filesOf };
