import { describe, expect, test } from "vitest";
import { run } from "../support/cli.js";
import { latin1, readContent, refusal } from "./read-table.js";

describe("cells", () => {
  test("every spelling of missing, in any case", async () => {
    const words = ["", '""', "NA", "n/a", "NaN", "NULL", "none", "#N/A", "?", "-", ".", " na "];
    const { data, warnings } = await readContent(`k,x\nk,1\n${words.map((word) => `k,${word}\n`).join("")}`);
    expect([data, warnings]).toEqual([[1, ...words.map(() => NaN)], ""]);
  });

  test.each([
    ["+1", 1],
    ["\u22122.5", -2.5],
    [".5", 0.5],
    ["5.", 5],
    ["1E-3", 0.001],
    ["-Inf", -Infinity],
    ["infinity", Infinity],
    ["1,234.5", 1234.5],
    ["1.234,5", 1234.5],
    ["1'234.5", 1234.5],
    ["1 234,5", 1234.5],
    ["1\u00a0234,5", 1234.5],
    ["1\u202f234,5", 1234.5],
    ["12,34,567", 1234567],
    ["1,5E+03", 1500],
  ])("%j is %d", async (cell, value) => {
    expect((await readContent(`k;x\nk;${cell}\n`)).data).toEqual([value]);
  });

  test("a legacy no-break space groups digits", async () => {
    expect((await readContent(latin1("k;x\nk;1\xa0234,5\n"))).data).toEqual([1234.5]);
  });

  test("complex numbers as MATLAB and NumPy write them", async () => {
    const table = await readContent("z\n1+2i\n(3-4j)\n(1.0e+00+-2.0e+00j)\n5j\n6\n");
    expect(table).toMatchObject({ dtype: "complex128", data: [1, 2, 3, -4, 1, -2, 0, 5, 6, 0] });
  });
});

describe("the decimal mark", () => {
  test.each(["1,234", "1.234"])("nothing settles %s between semicolons", async (cell) => {
    await expect(readContent(`k;x\nk;${cell}\n`)).rejects.toMatchObject(refusal("data", /line 2[^]*--decimal/));
  });

  test("another column settles it", async () => {
    expect((await readContent("a;b\n1,234;0,5\n")).data).toEqual([1.234, 0.5]);
    expect((await readContent("a;b\n1,234;0.5\n")).data).toEqual([1234, 0.5]);
  });

  test.each([
    ["a stray cell", "k\tph\nA\t7.012\nB\t6.998\nC\t7,1\nD\t7.250\n"],
    ["a late cell", `k;ph\n${"A;7.012\n".repeat(999)}B;7,1\n`],
    ["a list in another column", "score\texons\n1.234\t1,2\n2.500\t3\n"],
    ["a version in another column", "Version;Preis\n1.2;1,234\n2.0;2,500\n"],
  ])("thousands on the word of %s get a warning", async (_, content) => {
    expect((await readContent(content)).warnings).toMatch(/line 2.* is read as thousands.*--decimal/);
  });

  test.each(["n;Preis\n1.234;0,5\n2.500;1,5\n", 'n,price\n"1,234",0.5\n', "n\tx\n1.234\t1\n1.234,5\t2\n"])(
    "those of %j need none",
    async (content) => {
      const { data, warnings } = await readContent(content);
      expect([data[0], warnings]).toEqual([1234, ""]);
    },
  );

  test("between commas, one quoted 7,1 doesn't outvote 7.012", async () => {
    const { columns, warnings } = await readContent('n,ph\n1,7.012\n2,"7,1"\n');
    expect([columns, warnings]).toEqual([["n"], expect.stringContaining('"7,1" is not a number')]);
  });

  test("between commas, 1,234 is thousands, with a warning", async () => {
    const { data, warnings } = await readContent('k,x\nk,"1,234"\n');
    expect(data).toEqual([1234]);
    expect(warnings).toContain("--decimal");
  });

  test("network addresses are no sign of a decimal comma", () => {
    const stdin = "ip,x\n192.168.100.200,1\n10.100.100.100,2\n";
    expect(run("normalize -m center", { stdin }).text).toBe("ip,x\n192.168.100.200,-0.5\n10.100.100.100,0.5\n");
  });
});

describe("columns that are not used", () => {
  test.each(["12%", "$5", "(1.5)", "180 cm", "2.5kg", "EUR 5"])("%s gets a warning", async (cell) => {
    const { columns, warnings } = await readContent(`a,b\n${cell},1\n${cell},2\n`);
    expect(columns).toEqual(["b"]);
    expect(warnings).toContain(`line 2, column "a": "${cell}" is not a number`);
  });

  test.each(["north", "2024-01-02", "01.02.2024", "10:30", "12A", "5 Main St", "TRUE"])(
    "%s gets none",
    async (cell) => {
      expect(await readContent(`a,b\n${cell},1\n${cell},2\n`)).toMatchObject({ columns: ["b"], warnings: "" });
    },
  );
});

test("a few numbers among many of one word get a warning", async () => {
  expect((await readContent(`n,v\n${"1,<LOD\n".repeat(30)}2,1.5\n`)).warnings).toContain("--missing '<LOD'");
});

test("a last row labelled Total is counted, with a warning", async () => {
  const { data, warnings } = await readContent("k,x\na,1\nb,2\nTotal,3\n");
  expect(data).toEqual([1, 2, 3]);
  expect(warnings).toContain("line 4 is labelled as a total");
});

describe("line 200,002", () => {
  const table = (last) => `a;b\n${"1;2\n3;4\n".repeat(100_000)}${last};6\n`;

  test("a typo is named, and its column passes through", () => {
    const { code, text, stderr } = run("normalize -m range", { stdin: table("2.5o") });
    expect(code).toBe(0);
    expect(text === `a;b\n${"1;0\n3;0.5\n".repeat(100_000)}2.5o;1\n`).toBe(true);
    expect(stderr).toContain('line 200002, column "a": "2.5o" is not a number');
  });

  test("a typo in a chosen column is an error, before any output", () => {
    const { code, text, stderr } = run("normalize -c a", { stdin: table("2.5o") });
    expect([code, text]).toEqual([1, ""]);
    expect(stderr).toContain('line 200002, column "a": "2.5o"');
  });

  test("a decimal comma sets the mark for the whole output", () => {
    const { text } = run("normalize -m range", { stdin: table("1,5") });
    expect([text.slice(0, 14), text.slice(-7)]).toEqual(["a;b\n0;0\n1;0,5\n", "0,25;1\n"]);
  });

  test("a decimal comma settles an early 1,234", async () => {
    expect((await readContent(table("1,5").replace("1;2", "1,234;2"))).data[0]).toBe(1.234);
  });

  test("a complex number makes the table complex", async () => {
    const { dtype, data } = await readContent(table("1+2i"));
    expect([dtype, data.slice(0, 4), data.slice(-4)]).toEqual(["complex128", [1, 0, 2, 0], [1, 2, 6, 0]]);
  });

  test("a leading zero makes identifiers", async () => {
    const { columns, warnings } = await readContent(table("007"));
    expect(columns).toEqual(["b"]);
    expect(warnings).toContain('"007" on line 200002');
  });

  test("a first number makes an empty column count", async () => {
    const { columns, data } = await readContent(`a;b\n${";2\n".repeat(200_000)}5;6\n`);
    expect([columns, data.slice(-4)]).toEqual([
      ["a", "b"],
      [NaN, 2, 5, 6],
    ]);
  });
});
