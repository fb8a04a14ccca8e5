const assert = require("node:assert/strict");
const { loadSource } = require("../../scripts/load-source");

const { buildGraph } = loadSource("engine/graph");
const { layOut } = loadSource("editor/graph-page/layout");
const { neighbourhood, overview } = loadSource("editor/graph-page/scene");

const declaration = (index) => ({ file: `/p/s${index}.ts`, line: 1, column: 1 });
const useBy = (index) => ({ ...declaration(index), within: declaration(index) });
const range = (length) => Array.from({ length }, (_, index) => index);

/** All use S0, as do 60 modules in three folders; S1 to S9 form a ring. */
const graph = buildGraph(
  range(50).map((index) => {
    const modules = range(60).map((n) => ({ file: `/p/folder${n % 3}/m${n}.ts`, line: 1, column: 1 }));
    const uses = index === 0 ? [...range(50).map(useBy), ...modules] : index < 10 ? [useBy((index % 9) + 1)] : [];
    return { ...declaration(index), name: `S${index}`, style: "lazy", uses };
  }),
  "/p",
);
const hub = graph.singletons.find(({ name }) => name === "S0");

describe("the graph's page with 50 singletons", () => {
  it("draws every singleton and cycle, and counts the arrows into the one that all use", () => {
    const { nodes, edges } = overview(graph);
    assert.equal(nodes.length, 50);
    assert.deepEqual(
      edges.map(({ inCycle }) => inCycle),
      Array(9).fill(true),
    );
    assert.match(nodes.find(({ id }) => id === hub.id).detail, /← 49 singletons/);
  });

  it("gathers modules by folder until one is opened", () => {
    const kinds = (open) => neighbourhood(graph, hub, new Set(open)).nodes.filter(({ kind }) => kind !== "singleton");
    assert.deepEqual(
      kinds([]).map(({ name }) => name),
      range(3).map((n) => `+ folder${n}/ (20 modules)`),
    );
    assert.equal(kinds(["folder1/"]).length, 22);
  });

  it("fits the width, with no box over another", () => {
    const { nodes, edges } = overview(graph);
    const { width, height, boxes } = layOut(
      new Map(nodes.map(({ id }) => [id, { width: 150, height: 40 }])),
      edges,
      900,
    );
    assert.ok(width <= 900);
    assert.equal(boxes.size, 50);
    for (const a of boxes.values()) {
      assert.ok(a.x >= 0 && a.y >= 0 && a.x + a.width <= width && a.y + a.height <= height);
      const touching = [...boxes.values()].filter((b) => Math.abs(a.x - b.x) < 150 && Math.abs(a.y - b.y) < 40);
      assert.deepEqual(touching, [a]);
    }
  });
});
