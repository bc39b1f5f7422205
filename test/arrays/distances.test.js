import { describe, expect, test } from "vitest";
import { norm } from "../../src/index";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { encodeNpy } from "../support/npy.js";

const minus = (a, b, flags = "") => run(`norm a --minus b ${flags}`, { files: { a, b } });

describe("--minus", () => {
  test.each([
    ["a row", [1, 2], { dim: "row" }, [0, 5]],
    ["a column", [[1], [4]], { dim: "row" }, [1, 2]],
    ["a number", 1, { dim: "column", ord: 1 }, [3, 6]],
  ])("broadcasts %s", (_, other, options, wanted) => {
    expectClose(
      norm(
        [
          [1, 2],
          [4, 6],
        ],
        { ...options, minus: other },
      ).data,
      wanted,
    );
  });

  test("broadcasts both sides", () => {
    expect(norm([[0], [10]], { minus: [1, 2, 3], ord: 1, dim: "all" })).toBe(30);
  });

  test("keeps the digits of near points", () => {
    expect(norm([1e15 + 3, 1e15], { minus: [1e15, 1e15 + 4] })).toBe(5);
  });

  test("matches the columns of tables by name", () => {
    expect(minus("id,x,y\np,4,6\n", "y,x\n2,1\n").text).toBe("5\n");
  });

  test("doesn't broadcast a chosen column over columns that it can't match", () => {
    expect(minus("id,x,y\np,4,6\n", encodeNpy({ data: [4, 6], shape: [1, 2] }), "-c y")).toMatchObject({
      code: 2,
      text: "",
    });
  });

  test("takes any two layouts, across blocks", () => {
    const data = Array.from({ length: 700_000 }, (_, index) => index % 1009);
    const shape = [100_000, 7];
    const shifted = encodeNpy({ data: data.map((value) => value + 2), shape, descr: ">i4", fortran: true });
    expect(minus(encodeNpy({ data, shape }), shifted, "-p 1 --dim column").text).toBe("200000\n".repeat(7));
  });

  test("names shapes that don't fit, and writes nothing", () => {
    const { code, stderr, files } = minus(encodeNpy({ data: [1, 2, 3] }), encodeNpy({ data: [1, 2] }), "-o out");
    expect([code, stderr, files.out]).toEqual([2, expect.stringMatching(/\(3\) and \(2\)/), undefined]);
  });
});

test.each([
  ["2", "0,5,13\n5,0,8.246211251235321\n13,8.246211251235321,0\n"],
  ["1", "0,7,17\n7,0,10\n17,10,0\n"],
  ["inf", "0,4,12\n4,0,8\n12,8,0\n"],
])("--pairwise with the order %s", (order, wanted) => {
  expect(run(`norm --pairwise -p ${order}`, { stdin: "id,x,y\na,0,0\nb,3,4\nc,5,12\n" }).text).toBe(wanted);
});
