#!/usr/bin/env node
// Runs the bundle with the bytecode that the build saved. Another version of Node ignores that, and compiles afresh.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}/../dist/cli.js`;
const cachedData = readFileSync(`${filename}.cache`);
new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext()(require);
