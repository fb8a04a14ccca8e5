const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const manifest = require("../../package.json");
const { generated, schema } = require("../../scripts/manifest");

describe("package.json", () => {
  it("is in step with the code's tables", () => {
    const { activationEvents, contributes } = manifest;
    assert.deepEqual({ activationEvents, contributes }, generated, "Run `npm run manifest`.");
    assert.deepEqual(require("../../schemas/settings.schema.json"), schema, "Run `npm run manifest`.");
  });

  it("has every command and setting described in the manual", () => {
    const manual = fs.readFileSync(path.join(__dirname, "../../docs/editor.md"), "utf8");
    const { commands, configuration } = manifest.contributes;
    const names = [...commands.map(({ command }) => command.split(".")[1]), ...Object.keys(configuration.properties)];
    assert.deepEqual(
      names.filter((name) => !manual.includes(`\`${name}\``)),
      [],
    );
  });
});
