import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Forbids the files of one layer to import from the layers above it. */
function layer(name, above, ...patterns) {
  const upwards = {
    regex: `^(\\.\\./)+(${above.join("|")})(/|$)`,
    message: "Imports point one way: commands, io, core, kernels.",
  };
  return {
    files: [`src/${name}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [upwards, ...patterns] }] },
  };
}

const noHost = { regex: "^(node:|chalk$|commander$)", message: "core and kernels know no files, process or colour." };

export default defineConfig(
  { ignores: ["dist", "build", "src/kernels/built", "bench/.work"] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["bin/**", "**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  // AssemblyScript has 64-bit integer literals.
  { files: ["src/kernels/assembly/**"], rules: { "no-loss-of-precision": "off" } },
  { files: ["src/core/**", "src/kernels/**"], rules: { "no-restricted-globals": ["error", "process", "console"] } },
  layer("library", ["commands"]),
  layer("io", ["commands", "library", "index"]),
  layer("core", ["commands", "library", "index", "io"], noHost),
  layer("kernels", ["commands", "library", "index", "io", "core"], noHost),
);
