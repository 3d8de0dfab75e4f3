const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("imi");
  const [command, ...args] = settings.get("command");
  const documentSelector = [{ language: "imi" }, { pattern: settings.get("programs") }];
  client = new LanguageClient("imi", "imi", { command, args }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
