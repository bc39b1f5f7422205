import { expect, test } from "vitest";
import { npyHeader } from "../../src/io/npy/header";
import { run } from "../support/cli.js";
import { decodeNpy, encodeNpy } from "../support/npy.js";

test.each([
  ["float64", [], false, "{'descr': '<f8', 'fortran_order': False, 'shape': (), }"],
  ["bool", [3], false, "{'descr': '|b1', 'fortran_order': False, 'shape': (3,), }"],
  ["complex64", [2, 0], true, "{'descr': '<c8', 'fortran_order': True, 'shape': (2, 0), }"],
  ["float16", Array(64).fill(1), false, `{'descr': '<f2', 'fortran_order': False, 'shape': (${"1, ".repeat(63)}1), }`],
])("the header of %s is NumPy's, padded to 64 bytes", (dtype, shape, fortran, dictionary) => {
  const header = npyHeader(dtype, shape, fortran);
  expect(header.toString("latin1", 10).trimEnd()).toBe(dictionary);
  expect([header.length % 64, header.at(-1), header.readUInt16LE(8)]).toEqual([0, 10, header.length - 10]);
});

test("big-endian float32 in Fortran order keeps its type and its values' places", () => {
  const stdin = encodeNpy({ data: [2, 4, 6, 8, 10, 12], shape: [2, 3], descr: ">f4", fortran: true });
  const array = decodeNpy(run("normalize -m scale -t 2", { stdin }).stdout);
  expect(array).toMatchObject({ descr: "<f4", shape: [2, 3], data: [1, 2, 3, 4, 5, 6] });
});

test.each(["-o out.npy", "--to npy"])("a long table has its count of rows, with %s", (flags) => {
  const { stdout, files } = run(`normalize -m scale -t 1 ${flags}`, { stdin: `k,x\n${"a,1\n".repeat(5000)}` });
  expect(decodeNpy(files["out.npy"] ?? stdout).shape).toEqual([5000, 1]);
});
