// ruff.cjs CONFIG FILE...: `ruff check`, through ruff's WebAssembly build.
const { readFileSync } = require("node:fs");
const { PositionEncoding, Workspace } = require("@astral-sh/ruff-wasm-nodejs");
const toml = require("smol-toml");

const [config, ...files] = process.argv.slice(2);
const workspace = new Workspace(toml.parse(readFileSync(config, "utf8")), PositionEncoding.Utf32);
for (const file of files) {
  for (const { start_location: at, code, message } of workspace.check(readFileSync(file, "utf8"))) {
    console.log(`${file}:${at.row}:${at.column}: ${code} ${message}`);
    process.exitCode = 1;
  }
}
