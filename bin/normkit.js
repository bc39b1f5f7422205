#!/usr/bin/env node
// Runs the bundle with the bytecode that the build saved. Another version of Node ignores that, and compiles afresh.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const dist = `${__dirname}/../dist`;
const filename = `${dist}/cli.js`;
const job = ["normalize", "stats"].includes(process.argv[2]) ? process.argv[2] : "norm";
const cachedData = readFileSync(`${filename}.${job}.cache`);
new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(require, dist);
