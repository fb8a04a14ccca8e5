const assert = require("node:assert/strict");
const fs = require("node:fs");
const vscode = require("vscode");
const { contributes } = require("../../../package.json");
const { configure, cursorOn, insert, textOf, uriOf, useCleanWorkspace } = require("./editing");

const run = (id, args) => vscode.commands.executeCommand(`singletonRefactor.${id}`, args);

describe("commands", () => {
  useCleanWorkspace();

  it("registers every command that package.json names", async () => {
    const registered = await vscode.commands.getCommands();
    const missing = contributes.commands.filter(({ command }) => !registered.includes(command));
    assert.deepEqual(missing, []);
  });

  for (const [id, args, file, cursor, expected] of [
    ["generate", { style: "lazy" }, "tax-table", "TaxTable", /static getInstance\(\)/],
    ["convert", { style: "eager" }, "tax-table", "TaxTable", /private constructor\(\)/],
    ["inject", {}, "order-service", "getInstance", /customer: string,\s+private readonly logger: Logger/],
    ["injectIntoMethod", {}, "order-service", "getInstance", /place\(basket: Basket, logger: Logger\)/],
    ["injectWithDefault", {}, "shipping", "instance", /config(: Config)? = Config\.instance\)/],
    ["injectSupplier", {}, "shipping", "instance", /: \(\) => Config\)/],
    ["injectNamed", { name: "rates" }, "shipping", "instance", /kilos \* rates\.centsPerKilo/],
    ["changeStyle", { style: "eager" }, "logger", "Logger {", /readonly \w+(: Logger)? = new Logger\(\);/],
    ["addReset", {}, "logger", "Logger {", /static resetInstance\(\)/],
  ]) {
    it(`${id} edits the code`, async () => {
      await cursorOn(`src/${file}.ts`, cursor);
      await run(id, args);
      assert.match(await textOf(`src/${file}.ts`), expected);
    });
  }

  it("removes a singleton, then extracts nothing from what is no longer one", async () => {
    const file = "src/counter.ts";
    const counter = `class Counter {
  private static one?: Counter;
  private constructor() {}
  static get(): Counter { return (Counter.one ??= new Counter()); }
  next(): number { return 1; }
}
function ticket(): number { return Counter.get().next(); }
console.log(ticket());
export {};
`;
    fs.writeFileSync(uriOf(file).fsPath, counter);
    await cursorOn(file, "Counter {");
    await run("remove");
    const removed = await textOf(file);
    assert.doesNotMatch(removed, /static|private constructor/);
    assert.match(removed, /function ticket\(counter: Counter\)/);
    await cursorOn(file, "Counter {");
    await run("extractInterface", { name: "Counting" });
    assert.equal(await textOf(file), removed);
  });

  it("extracts an interface for the parameters that carry the instance", async () => {
    await cursorOn("src/shipping.ts", "instance");
    await run("inject");
    await cursorOn("src/config.ts", "Config {");
    await run("extractInterface", { name: "Rates" });
    assert.match(await textOf("src/config.ts"), /interface Rates/);
    assert.match(await textOf("src/shipping.ts"), /config: Rates/);
  });

  it("names the accessor as the settings say", async () => {
    await configure("singletonRefactor.accessorName", "shared");
    try {
      await cursorOn("src/tax-table.ts", "TaxTable");
      await run("convert", { style: "lazy" });
      assert.match(await textOf("src/checkout.ts"), /TaxTable\.shared\(\)\.withTax/);
    } finally {
      await configure("singletonRefactor.accessorName", undefined);
    }
  });

  it("updates a caller that exists only in an unsaved buffer", async () => {
    await insert("src/checkout.ts", 4, "export const parcel = shippingCost(7);\n");
    await cursorOn("src/shipping.ts", "instance");
    await run("inject");
    assert.match(await textOf("src/checkout.ts"), /parcel = shippingCost\(7, Config\.instance\)/);
  });

  it("takes in what is typed just after the command starts", async () => {
    await cursorOn("src/shipping.ts", "instance");
    const running = run("inject");
    await insert("src/checkout.ts", 4, "export const parcel = shippingCost(9);\n");
    await running;
    const checkout = await textOf("src/checkout.ts");
    assert.match(checkout, /shippingCost\(9, Config\.instance\)/);
    assert.match(checkout, /shippingCost\(basket\.products\.length, Config\.instance\)/);
  });

  it("keeps the BOM and CRLF of a file that was not open", async () => {
    const path = uriOf("src/windows.ts").fsPath;
    const lines = ['\ufeffimport { Config } from "./config";', 'import { shippingCost } from "./shipping";', "// é😀"];
    const text = (call) => [...lines, `console.log(Config.name, "😀", ${call});`, ""].join("\r\n");
    fs.writeFileSync(path, text("shippingCost(1)"));
    await cursorOn("src/shipping.ts", "instance");
    await run("inject");
    await (await vscode.workspace.openTextDocument(path)).save();
    const saved = fs.readFileSync(path, "utf8");
    fs.rmSync(path);
    assert.equal(saved, text("shippingCost(1, Config.instance)"));
  });

  it("goes to the place of a refusal and changes nothing", async () => {
    await cursorOn("src/money.ts", "Money");
    await run("convert", { style: "lazy" });
    const { document, selection } = vscode.window.activeTextEditor;
    assert.match(document.lineAt(selection.start.line).text, /new Money\(/);
    assert.deepEqual(
      vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty),
      [],
    );
  });
});
