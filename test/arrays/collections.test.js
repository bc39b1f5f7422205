import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import yauzl from "yauzl";
import { runAsync } from "../../src/io/bytes/run";
import { writeArchive } from "../../src/io/npz/write";
import { run } from "../support/cli.js";
import { decodeNpy } from "../support/npy.js";
import { archive } from "./archives.js";

async function unzip(bytes) {
  const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
  const members = {};
  for await (const entry of zip.eachEntry()) {
    // NumPy refuses a member whose own header has another name than the directory.
    expect(String((await zip.readLocalFileHeaderPromise(entry)).fileName)).toBe(String(entry.fileNameRaw));
    members[entry.fileNameRaw] = await buffer(await zip.openReadStreamPromise(entry));
  }
  return members;
}

describe.each(["stored", "deflated", "zip64"])("a %s archive", (name) => {
  const stdin = archive(name);

  test("has a labelled norm for each numeric member", () => {
    const { text, stderr } = run("norm -p 1", { stdin });
    expect(text).toBe("array,norm\nweights,7\n../bias,17\n");
    expect(stderr).toMatch(/left out: "labels"/);
  });

  test("is normalized under the same names, which never become paths", async () => {
    const { files } = run("normalize -m norm -o folder/out.npz", { stdin, files: { "folder/other": "" } });
    expect(Object.keys(files)).toEqual(["folder/other", "folder/out.npz"]);
    const members = await unzip(files["folder/out.npz"]);
    expect(Object.keys(members)).toEqual(["weights.npy", "labels.npy", "../bias.npy"]);
    expect(decodeNpy(members["weights.npy"])).toMatchObject({ descr: "<f4", data: [0.6, 0, 0.8, 1].map(Math.fround) });
    expect(decodeNpy(members["../bias.npy"])).toMatchObject({ descr: "<f8", data: [5 / 13, 12 / 13] });
    expect(members["labels.npy"]).toEqual((await unzip(stdin))["labels.npy"]);
  });
});

test("--array picks one member", () => {
  const stdin = archive("stored");
  expect(run("norm --array ../bias", { stdin }).text).toBe("13\n");
  expect(run("stats --array weights -s max", { stdin }).text).toBe("column,max\n1,4\n2,2\n");
});

test("an archive that fails writes no more afterwards", async () => {
  const write = vi.fn(function* () {});
  const failing = writeArchive({ write }, function* (add) {
    yield* add("a.npy", true, (member) => member.write(Buffer.alloc(1)));
    throw new Error("bad data");
  });
  await expect(runAsync(failing)).rejects.toThrow("bad data");
  write.mockClear();
  await setTimeout(100);
  expect(write).not.toHaveBeenCalled();
});

const STORED = archive("stored");
const firstValue = STORED.indexOf("\x93NUMPY", 0, "latin1") + 128;

test.each([
  ["an unknown name", "--array weight", STORED, 2, /did you mean "weights"/],
  ["a member of text", "--array labels", STORED, 1, /strings/],
  ["several members as one array", "--to npy", STORED, 2, /pick it with --array/],
  ["an archive that is cut short", "", STORED.subarray(0, -30), 1, /damaged/],
  ["a changed bit", "", Buffer.from(STORED).fill(1, firstValue, firstValue + 1), 1, /checksum/],
])("%s is refused, and nothing is written", (_, flags, stdin, code, pattern) => {
  const result = run(`normalize -o out ${flags}`, { stdin });
  expect([result.code, result.files, result.stderr]).toEqual([code, {}, expect.stringMatching(pattern)]);
});

test("the norms of an archive with one array can be NPY", () => {
  const stdin = run("normalize -m scale -t 1 --to npz", { stdin: "3,4\n5,12\n" }).stdout;
  expect(decodeNpy(run("norm --dim row --to npy", { stdin }).stdout).data).toEqual([5, 13]);
});

test("--minus says when it takes an array of another name", () => {
  const other = run("normalize -m scale -t 1 --to npz", { stdin: "1\n" }).stdout;
  expect(run("norm --minus other", { stdin: STORED, files: { other } }).stderr).toMatch(/subtracted from "weights"/);
});
