const assert = require("node:assert/strict");
const vscode = require("vscode");

function uriOf(file) {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, file);
}

async function textOf(file) {
  return (await vscode.workspace.openTextDocument(uriOf(file))).getText();
}

async function cursorOn(file, text) {
  const editor = await vscode.window.showTextDocument(uriOf(file));
  const offset = editor.document.getText().indexOf(text);
  assert.notEqual(offset, -1, `${file} does not hold ${text}`);
  const position = editor.document.positionAt(offset);
  editor.selection = new vscode.Selection(position, position);
  return editor;
}

/** Types into a file without saving it. */
async function insert(file, line, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.insert(uriOf(file), new vscode.Position(line, 0), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

function configure(key, value) {
  return vscode.workspace.getConfiguration().update(key, value, vscode.ConfigurationTarget.Workspace);
}

/** Gives each test of the suite the example as it is on disk, by never saving and then reverting. */
function useCleanWorkspace() {
  before(async () => {
    await vscode.extensions.getExtension("singleton-refactor.singleton-refactor").activate();
    await configure("files.refactoring.autoSave", false);
  });
  afterEach(async () => {
    for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
      await vscode.window.showTextDocument(document);
      await vscode.commands.executeCommand("workbench.action.files.revert");
    }
  });
}

module.exports = { configure, cursorOn, insert, textOf, uriOf, useCleanWorkspace };
