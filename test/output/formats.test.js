import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { utf16le } from "../csv/read-table.js";
import { run } from "../support/cli.js";
import { decodeNpy, encodeNpy } from "../support/npy.js";

const CENTER = "normalize -m center";
const TABLE = "k,x,y\na,1,2\nb,3,NA\n";
const CENTERED = "k,x,y\na,-1,0\nb,1,NA\n";

describe("conversions", () => {
  test.each([
    ["CSV to TSV", 'k,x\n"a,b",1\nc\td,3\n', "--to tsv", 'k\tx\n"a,b"\t-1\n"c\td"\t1\n'],
    ["TSV to CSV", "k\tx\na,b\t1,5\nc\t2,5\n", "--to csv", 'k,x\n"a,b","-0,5"\nc,"0,5"\n'],
    ["spaces to CSV", " 1   2\n 3   6\n", "--to csv", "-1,-2\n1,2\n"],
    ["a sep= line", "sep=;\nx;y\n1;2\n3;6\n", "--to tsv", "sep=\t\nx\ty\n-1\t-2\n1\t2\n"],
    ["R's table to CSV", '"x"\n"a" 1\n"b" 3\n', "--to csv", '"","x"\n"a",-1\n"b",1\n'],
    ["CSV to JSON", TABLE, "--to json", '[[-1,0],[1,"NaN"]]\n'],
    ["NPY to CSV", encodeNpy({ data: [1, 2, 3, 6], shape: [2, 2], fortran: true }), "--to csv", "-1,-2\n1,2\n"],
  ])("%s", (_, stdin, flags, wanted) => {
    expect(run(`${CENTER} ${flags}`, { stdin }).text).toBe(wanted);
  });

  test("CSV to NPY holds the chosen columns, in their order", () => {
    const { files } = run(`${CENTER} -c y,x -o OUT.NPY`, { stdin: TABLE });
    expect(decodeNpy(files["OUT.NPY"])).toMatchObject({ shape: [2, 2], data: [0, -1, NaN, 1] });
  });

  test("the content tells the format, not the name", () => {
    expect(run("norm a.csv b.npy", { files: { "a.csv": encodeNpy({ data: [3, 4] }), "b.npy": "5\n12\n" } }).text).toBe(
      "file,norm\na.csv,5\nb.npy,13\n",
    );
  });
});

describe("--append", () => {
  test.each([
    ["spaces", "a b\n1 NA\n3 5\n", "", "a b a_normalized b_normalized\n1 NA -1 NA\n3 5 1 0\n"],
    ["no header", "1,2\n3,6", "", "1,2,-1,-2\n3,6,1,2"],
    ["a lone column of decimal commas", "x\n1,5\n2,5\n", "", "x;x_normalized\n1,5;-0,5\n2,5;0,5\n"],
    ["a lone column with a comma in its name", "m, kg\n1\n3\n", "", "m, kg;m, kg_normalized\n1;-1\n3;1\n"],
    ["a row of units", "t,v\ns,m\n1,2\n3,6\n", "-c v", "t,v,v_normalized\ns,m,\n1,2,-2\n3,6,2\n"],
    ["names in a comment", "# x y\n1 2\n3 6\n", "--header -c y", "# x y y_normalized\n1 2 -2\n3 6 2\n"],
    ["R's table", '"x" "y"\n"a" 1 2\n"b" 3 6\n', "-c x", '"x" "y" x_normalized\n"a" 1 2 -1\n"b" 3 6 1\n'],
  ])("with %s", (_, stdin, flags, wanted) => {
    expect(run(`${CENTER} --append ${flags}`, { stdin }).text).toBe(wanted);
  });
});

describe("gzip", () => {
  test("the name of the output asks for it", () => {
    const { files } = run(`${CENTER} -o out.csv.gz`, { stdin: TABLE });
    expect(gunzipSync(files["out.csv.gz"]).toString()).toBe(CENTERED);
  });

  test("standard output is plain", () => {
    expect(run(CENTER, { stdin: gzipSync(TABLE) }).text).toBe(CENTERED);
  });

  test("--in-place keeps it, and the encoding, whatever the name", () => {
    const { files } = run(`${CENTER} -i data`, { files: { data: gzipSync(utf16le(`\ufeff${TABLE}`)) } });
    expect(gunzipSync(files.data)).toEqual(utf16le(`\ufeff${CENTERED}`));
  });

  test("a wrong checksum fails the run, and leaves no output", () => {
    const stdin = gzipSync(encodeNpy({ data: Array(100_000).fill(1) }));
    stdin[stdin.length - 6] ^= 1;
    const { code, files } = run("normalize -m scale -t 2 -o out.npy", { stdin });
    expect([code, files]).toEqual([1, {}]);
  });
});

test("an aligned table shows no zeros in place of digits", () => {
  const { text } = run("stats --to table -s min,max", { stdin: "x\n1700000001\n123456789012\n" });
  expect(text).toMatch(/ 1700000001 +1\.23457e\+11 /);
});
