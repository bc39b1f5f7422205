import { expect, test } from "vitest";
import { run } from "../support/cli.js";
import { encodeNpy } from "../support/npy.js";

const withIds = (ids) => encodeNpy({ data: [ids[0], 1, ids[1], 3], shape: [2, 2], descr: "<i8" });

test("integers that float64 can't tell apart don't make one group", () => {
  const result = run("stats -g 1", { stdin: withIds([2n ** 53n, 2n ** 53n + 1n]) });
  expect(result).toMatchObject({ code: 1, text: "", stderr: expect.stringContaining("past 2^53") });
});

test("complex numbers name groups by both parts", () => {
  const stdin = encodeNpy({ data: [1, 1, 5, 0, 1, 2, 7, 0], shape: [2, 2], descr: "<c16" });
  expect(run("stats -g 1 -s count", { stdin }).text).toBe("1,column,count\n1+1i,2,1\n1+2i,2,1\n");
});

test.each([
  [[7, 2n ** 53n + 1n], "", /1 integer .* may lose digits as float64/],
  [[2049, 4099], "--dtype float16", /2 integers .* as float16/],
  [[2049, 4099], "", /^$/],
])("integers such as %s that pass through, with %j", (ids, flags, pattern) => {
  expect(run(`normalize -c 2 ${flags}`, { stdin: withIds(ids) }).stderr).toMatch(pattern);
});
