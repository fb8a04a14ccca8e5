const assert = require("node:assert/strict");
const fs = require("node:fs");
const vscode = require("vscode");
const { eventually } = require("../../../scripts/vscode/workbench");
const { configure, cursorOn, insert, textOf, uriOf, useCleanWorkspace } = require("./editing");

const KIND = "refactor.rewrite.singleton";

async function actionsAt(file, text, kind, resolved) {
  const { document, selection } = await cursorOn(file, text);
  const all = await vscode.commands.executeCommand(
    "vscode.executeCodeActionProvider",
    document.uri,
    selection,
    kind,
    resolved,
  );
  return all.filter((action) => action.kind?.value.startsWith(KIND));
}

async function idsAt(file, text, kind) {
  return (await actionsAt(file, text, kind)).map((action) => action.kind.value.slice(KIND.length + 1));
}

async function resolvedAt(file, text, id) {
  const [action] = await actionsAt(file, text, `${KIND}.${id}`, 1);
  assert.ok(action, `${id} is not offered`);
  return action;
}

describe("code actions", () => {
  useCleanWorkspace();

  it("offers convert and generate on a class's header", async () => {
    assert.deepEqual(await idsAt("src/tax-table.ts", "TaxTable"), ["convert", "generate"]);
  });

  it("offers nothing in a class's body or on an import", async () => {
    assert.deepEqual(await idsAt("src/tax-table.ts", "Math.round"), []);
    assert.deepEqual(await idsAt("src/order-service.ts", "Logger }"), []);
  });

  it("offers a method parameter only in a method", async () => {
    assert.ok((await idsAt("src/order-service.ts", "getInstance")).includes("injectIntoMethod"));
    assert.deepEqual(await idsAt("src/shipping.ts", "instance"), [
      "inject",
      "injectWithDefault",
      "injectUp",
      "injectSupplier",
    ]);
  });

  it("keeps the named form for the Refactor menu", async () => {
    assert.ok((await idsAt("src/shipping.ts", "instance", "refactor")).includes("injectNamed"));
  });

  it("offers the whole-project actions on a singleton's declaration", async () => {
    assert.deepEqual(await idsAt("src/logger.ts", "Logger {"), [
      "injectEverywhere",
      "remove",
      "changeStyle",
      "addReset",
      "extractInterface",
    ]);
  });

  it("resolves to one edit over every file, and changes nothing by itself", async () => {
    const before = await textOf("src/shipping.ts");
    const { edit } = await resolvedAt("src/shipping.ts", "instance", "inject");
    const files = edit.entries().map(([uri]) => vscode.workspace.asRelativePath(uri));
    assert.deepEqual(files.sort(), ["src/checkout.ts", "src/shipping.ts"]);
    assert.equal(await textOf("src/shipping.ts"), before);
  });

  it("resolves to no edit where there is a caution or a refusal", async () => {
    assert.equal((await resolvedAt("src/basket.ts", "Basket", "convert")).edit, undefined);
    assert.equal((await resolvedAt("src/money.ts", "Money", "convert")).edit, undefined);
  });

  it("uses the default style from the settings", async () => {
    await configure("singletonRefactor.defaultStyle.typescript", "getter");
    try {
      await vscode.workspace.applyEdit((await resolvedAt("src/tax-table.ts", "TaxTable", "generate")).edit);
      assert.match(await textOf("src/tax-table.ts"), /static get \w+\(\)/);
    } finally {
      await configure("singletonRefactor.defaultStyle.typescript", undefined);
    }
  });

  it("sees a class that exists only in an unsaved buffer", async () => {
    await insert("src/shipping.ts", 1, "export class Courier {}\n");
    assert.deepEqual(await idsAt("src/shipping.ts", "Courier"), ["convert", "generate"]);
  });

  it("sees a new file that the watcher has not reported", async () => {
    await configure("files.watcherExclude", { "**/unwatched-*": true });
    // The engine first learns that it is missing.
    await insert("src/shipping.ts", 0, 'import { Van } from "./unwatched-van";\nVan.get();\n');
    assert.deepEqual(await idsAt("src/shipping.ts", "get()"), []);
    fs.writeFileSync(uriOf("src/unwatched-van.ts").fsPath, "export class Van {}\n");
    assert.deepEqual(await idsAt("src/unwatched-van.ts", "Van"), ["convert", "generate"]);
  });

  it("notices that another file became a singleton on disk", async () => {
    const [clock, user] = [uriOf("src/clock.ts").fsPath, uriOf("src/now.ts").fsPath];
    fs.writeFileSync(clock, "export class Clock { static get() { return new Clock(); } }\n");
    fs.writeFileSync(user, 'import { Clock } from "./clock";\nexport function now() { return Clock.get(); }\n');
    assert.deepEqual(await idsAt("src/now.ts", "get()"), []);
    fs.writeFileSync(
      clock,
      "export class Clock { static c?: Clock; static get() { return Clock.c ??= new Clock(); } }\n",
    );
    await eventually(async () => assert.ok((await idsAt("src/now.ts", "get()")).includes("inject")));
  });
});
