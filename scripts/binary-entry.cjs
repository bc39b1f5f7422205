// What the standalone binary runs: the bundle and its bytecode, as bin/normkit.js does, but from inside the executable.
const { getRawAsset } = require("node:sea");
const { Script } = require("node:vm");

const source = Buffer.from(getRawAsset("cli.js")).toString("latin1");
const cachedData = Buffer.from(getRawAsset("cli.js.cache"));
new Script(source, { filename: "normkit", cachedData }).runInThisContext()(require);
