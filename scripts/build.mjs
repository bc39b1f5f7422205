// Builds everything that runs into dist/.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import "./build-kernels.mjs";
import { bundleAll } from "./bundle.mjs";
import { writeDeclarations } from "./declarations.mjs";
import { manPage, readDefinition } from "./manuals.mjs";

const dist = join(import.meta.dirname, "../dist");
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await bundleAll();
writeDeclarations();
writeFileSync(join(dist, "normkit.1"), manPage(readDefinition()));
