import { describe, expect, test } from "vitest";
import { readContent, refusal } from "./csv/read-table.js";
import { run } from "./support/cli.js";
import { encodeNpy } from "./support/npy.js";

const TABLE = 'id,1960,"a, b",x_1,x_2,X_3,t:u,2\nA,1,2,3,4.5,5,6,7\nB,2,3,4,5.5,6,7,8\n';
const chosen = async (dataVariables, exclude) => (await readContent(TABLE, { dataVariables, exclude })).columns;

describe("a selection", () => {
  test.each([
    ["x_2,x_1", ["x_2", "x_1"]],
    ["x_1,x_1", ["x_1"]],
    ["4,5", ["x_1", "x_2"]],
    ["1960", ["1960"]],
    ["2", ["2"]],
    [[2], ["1960"]],
    ["t:u", ["t:u"]],
    ["x_1:X_3", ["x_1", "x_2", "X_3"]],
    ["3:4", ["a, b", "x_1"]],
    ["X_3:t:u", ["X_3", "t:u"]],
    ["7:", ["t:u", "2"]],
    ["x_*", ["x_1", "x_2"]],
    ["?_3", ["X_3"]],
    ["*", ["1960", "a, b", "x_1", "x_2", "X_3", "t:u", "2"]],
    ["@float", ["x_2"]],
    ["@Integer", ["1960", "a, b", "x_1", "X_3", "t:u", "2"]],
    ["@isnumeric", ["1960", "a, b", "x_1", "x_2", "X_3", "t:u", "2"]],
    ["false,TRUE,false,true,false,false,false,false", ["1960", "x_1"]],
    ['"a, b", x_1', ["a, b", "x_1"]],
    ["a, b", ["a, b"]],
    [" x_3 ", ["X_3"]],
  ])("%j", async (list, columns) => {
    expect(await chosen(list)).toEqual(columns);
  });

  test.each([
    [undefined, "@integer", ["x_2"]],
    [undefined, "id:X_3", ["t:u", "2"]],
    ["x_*", "x_1", ["x_2"]],
    ["1:4", "id,3", ["1960", "x_1"]],
  ])("%j without %j", async (list, exclude, columns) => {
    expect(await chosen(list, exclude)).toEqual(columns);
  });

  test.each([
    ["x_11", /no column is called "x_11"; did you mean "x_1"\?/],
    ["0", /positions count from 1/],
    ["9", /there are 8 columns/],
    ["5:4", /runs backwards/],
    ["z*", /no column matches/],
    ["@text", /the types are/],
    ["true,false", /2 items for 8 columns/],
    ['"a', /unclosed quote/],
    ["id", /"id" is not numeric/],
  ])("%j is a wrong call", async (list, pattern) => {
    await expect(chosen(list)).rejects.toMatchObject(refusal("usage", pattern));
  });

  test("must leave a column", async () => {
    await expect(chosen("x_1", "x_*")).rejects.toMatchObject(refusal("usage", /leaves no column/));
  });

  test("an exact name wins over another case, a glob and a mask", async () => {
    const read = async (list) => (await readContent("a,A,a*,true\n1,2,3,4\n", { dataVariables: list })).data;
    expect([await read("A"), await read("a*"), await read("true")]).toEqual([[2], [3], [4]]);
  });

  test("a duplicate name takes all that have it", async () => {
    expect((await readContent("x,y,x\n1,2,3\n", { dataVariables: "x" })).data).toEqual([1, 3]);
  });

  test("positions work on a 2-D array, and on no other", async () => {
    const data = [1, 2, 3, 4, 5, 6];
    const matrix = encodeNpy({ data, shape: [2, 3], fortran: true });
    expect((await readContent(matrix, { dataVariables: "3,1" })).data).toEqual([3, 1, 6, 4]);
    await expect(readContent(encodeNpy({ data }), { dataVariables: "1" })).rejects.toMatchObject({ code: "usage" });
  });
});

describe("on the command line", () => {
  test("the flags repeat, under any alias", () => {
    const { text } = run("stats -s max -c x_1 --columns x_2 --DataVariables 6:7 -x t:u -x x_2", { stdin: TABLE });
    expect(text).toBe("column,max\nx_1,4\nX_3,6\n");
  });

  test("a column of text exits 2, and a column with a typo exits 1", () => {
    const stdin = "name,x\nAl,1\nBo,2o\n";
    expect([run("stats -c name", { stdin }).code, run("stats -c x", { stdin }).code]).toEqual([2, 1]);
  });
});
