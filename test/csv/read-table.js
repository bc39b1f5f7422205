import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { read } from "../../src/index";

/** Reads text or bytes with the library. Gives the tensor's fields, its `rows`, and the `warnings` as one text. */
export async function readContent(content, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "normkit-test-"));
  try {
    const path = join(folder, "input");
    writeFileSync(path, content);
    const warnings = [];
    const tensor = await read(path, { ...options, onWarning: (message) => warnings.push(message) });
    const [height, width] = tensor.shape;
    const data = Array.from(tensor.data);
    const rows = Array.from({ length: height ?? 0 }, (_, row) => data.slice(row * width, (row + 1) * width));
    return { ...tensor, data, rows, warnings: warnings.join("\n").replaceAll(`${path}: `, "") };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What a rejection must match: the error's code, and words of its message. */
export const refusal = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });

export const latin1 = (text) => Buffer.from(text, "latin1");
export const utf16le = (text) => Buffer.from(text, "utf16le");
export const utf16be = (text) => utf16le(text).swap16();
