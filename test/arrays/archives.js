import { readFileSync } from "node:fs";

/** An archive that scripts/expected/archives.py had NumPy or SciPy write. */
export const archive = (name) => readFileSync(new URL(`../expected/archives/${name}.npz`, import.meta.url));
