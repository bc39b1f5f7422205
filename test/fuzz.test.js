import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";

test("a few seeded seconds of fuzzing find no fault", () => {
  const args = [join(import.meta.dirname, "../fuzz/run.mjs"), "--seed", "1", "--seconds", "5"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stdout + stderr).toMatch(/^\d+ cases from seed 1: [1-9]\d* succeeded, 0 faults\n$/);
  expect(status).toBe(0);
});
