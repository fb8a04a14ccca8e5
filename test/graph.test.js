const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const path = require("node:path");
const { loadSource } = require("../scripts/load-source");

const { buildGraph } = loadSource("engine/graph");
const { GRAPH_FORMATS } = loadSource("engine/graph-text");

const declaration = (name) => ({ file: `/p/${name}.ts`, line: 1, column: 14 });

/** From each singleton's users: a capitalised one is a singleton, any other a file. */
function graphOf(users) {
  const useBy = (user, line) =>
    /^[A-Z]/.test(user)
      ? { ...declaration(user), line: line + 2, within: declaration(user), inTest: false }
      : { file: `/p/${user}`, line: line + 1, column: 1, inTest: user.includes(".test.") };
  const listed = Object.entries(users).map(([name, by]) => {
    return { ...declaration(name), name, language: "typescript", style: "lazy", uses: by.map(useBy) };
  });
  return buildGraph(listed, "/p");
}

function edgesOf({ singletons, modules, edges }) {
  const names = new Map([...singletons, ...modules].map(({ id, name }) => [id, name]));
  return edges.map(
    ({ from, to, uses, inCycle }) => `${names.get(from)} ${inCycle ? "=" : "-"}${uses}> ${names.get(to)}`,
  );
}

const orderOf = (users) => graphOf(users).singletons.map(({ name }) => name);

describe("the dependency graph", () => {
  it("joins uses into edges, without tests and without a singleton's use of itself", () => {
    const graph = graphOf({ Log: ["a.ts", "a.ts", "Db", "Log", "a.test.ts"], Db: ["b.ts"] });
    assert.deepEqual(edgesOf(graph), ["a.ts -2> Log", "Db -1> Log", "b.ts -1> Db"]);
    assert.deepEqual(graph.cycles, []);
  });

  it("marks the edges inside each cycle, but not the one between two cycles", () => {
    const graph = graphOf({ A: ["B"], B: ["A"], C: ["D", "B"], D: ["C"] });
    assert.deepEqual(edgesOf(graph), ["B =1> A", "A =1> B", "D =1> C", "B -1> C", "C =1> D"]);
    assert.equal(graph.cycles.length, 2);
  });

  it("removes users before what they use, and otherwise the least used first", () => {
    const users = { Used: ["Busy"], Busy: ["a.ts", "b.ts", "c.ts"], Quiet: ["a.ts", "b.ts"] };
    assert.deepEqual(orderOf(users), ["Quiet", "Busy", "Used"]);
  });

  it("breaks a cycle at its least used member, before what the cycle uses", () => {
    assert.deepEqual(orderOf({ Leaf: ["A"], A: ["B", "a.ts"], B: ["A"] }), ["B", "A", "Leaf"]);
  });

  it("tells singletons of one name apart", () => {
    const listed = ["a", "b"].map((file) => ({ ...declaration(file), name: "Db", style: "lazy", uses: [] }));
    assert.deepEqual(
      buildGraph(listed, "/p").singletons.map(({ name }) => name),
      ["Db (a.ts)", "Db (b.ts)"],
    );
  });

  it("keeps a file's name as text in both formats", () => {
    const graph = graphOf({ Log: ['a"]; <b>&lt;`\\N\n.ts'] });
    assert.ok(GRAPH_FORMATS.mermaid(graph).includes('m0(["a#34;#93;#59; #60;b#62;#38;lt#59;#96;#92;N#10;.ts"])'));
    assert.ok(GRAPH_FORMATS.dot(graph).includes('m0 [label="a\\"]; <b>&#38;lt;`\\\\N&#10;.ts", shape=note];'));
  });
});

describe("list --graph", () => {
  const list = [
    path.join(__dirname, "../dist/cli.js"),
    "list",
    "--root",
    path.join(__dirname, "../examples/typescript"),
  ];
  const print = (...args) => execFileSync(process.execPath, [...list, ...args], { encoding: "utf8", stdio: "pipe" });

  it("prints Mermaid", () => {
    const text = print("--graph", "mermaid");
    const id = (name) => new RegExp(`(s\\d)\\["\\d: ${name}<br>`).exec(text)[1];
    assert.match(text, /^flowchart LR\n/);
    assert.ok(text.includes(`${id("Logger")} --> ${id("Config")}`));
    assert.ok(text.includes(`${id("Stock")} ==>|cycle| ${id("Supplier")}`));
  });

  it("prints dot, inside the one object of --json", () => {
    const { graph, singletons } = JSON.parse(print("--graph", "dot", "--json"));
    assert.equal(`${graph}\n`, print("--graph", "dot"));
    assert.match(graph, /^digraph singletons \{[\s\S]*label="src\/shipping\.ts"[\s\S]*\}$/);
    assert.equal(singletons.length, 4);
  });

  it("names the formats when given another", () => {
    const { status, stderr } = spawnSync(process.execPath, [...list, "--graph", "svg"], { encoding: "utf8" });
    assert.equal(status, 2);
    assert.match(stderr, /mermaid, dot/);
  });
});
