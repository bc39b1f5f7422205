import { describe, expect, test } from "vitest";
import { apply, norm, stats, tensor } from "../../src/index";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { encodeNpy } from "../support/npy.js";

describe("the command", () => {
  const stdin = encodeNpy({ data: [3, 5, 4, 12], shape: [2, 2] });

  test.each([
    ["sample,channel", "sample", "5\n13\n"],
    ["sample,channel", "element/sample", "5\n13\n"],
    ["element,sample", "element/sample", "5\n13\n"],
    ["sample,element", "element/sample -p 1", "8\n16\n"],
  ])("with the names %s takes --dim %s", (names, dim, wanted) => {
    expect(run(`norm --dim-names ${names} --dim ${dim}`, { stdin }).text).toBe(wanted);
  });

  test.each(["--dim-names a,b --dim c", "--dim-names a --dim a", "--dim-names a,a", "--dim a"])(
    "refuses %s",
    (flags) => {
      expect(run(`norm ${flags}`, { stdin })).toMatchObject({ code: 2, text: "" });
    },
  );
});

describe("apply", () => {
  // Two samples of a spectrum with three elements, on two channels.
  const spectra = tensor(
    [
      [
        [3, 0],
        [0, 0],
        [4, 2],
      ],
      [
        [1, 2],
        [1, 2],
        [0, 1],
      ],
    ],
    {
      dimNames: ["sample", "element", "channel"],
    },
  );
  const waveform = tensor(
    [
      [1, 7],
      [2, 2],
    ],
    { dimNames: ["channel", "sample"] },
  );

  test("gives the share of the energy above a cut-off", () => {
    const share = ({ data }) => (norm(data.subarray(2)) / norm(data)) ** 2;
    const result = apply(spectra, share, { dims: "element", maxRank: 1 });
    expect(result).toMatchObject({ shape: [2, 1, 2], dimNames: spectra.dimNames });
    expectClose(result.data, [16 / 25, 1, 0, 1 / 9]);
  });

  test("gives the RMS along element, or else sample, for each of a list", () => {
    const rms = (lane) => stats(lane, { stats: ["rms"] })[0].rms;
    const [first, second] = apply([spectra, waveform], rms, { dims: "element/sample", maxRank: 1 });
    expectClose(first.data, [25 / 3, 4 / 3, 2 / 3, 3].map(Math.sqrt));
    expect([second.shape, [...second.data]]).toEqual([
      [2, 1],
      [5, 2],
    ]);
  });

  test.each([
    [{ dims: "channel", maxRank: 2 }, 3, ["channel", "sample"]],
    [{ dims: ["channel", "element"], maxRank: 2 }, 2, ["channel", "element"]],
    [{ dims: 2 }, 1, ["element", "sample", "channel"]],
  ])("with %j slices the data, and restores its order", (options, count, dimNames) => {
    const seen = [];
    expect(apply(spectra, (slice) => (seen.push(slice.dimNames), slice), options)).toEqual(spectra);
    expect(seen).toEqual(Array(count).fill(dimNames));
  });

  test.each([
    ["an unknown name", (slice) => slice, { dims: "time" }],
    ["a change to another dimension", () => [[1]], { dims: "element", maxRank: 2 }],
    ["results that differ in shape", ({ data }) => data.filter(Boolean), { dims: "element", maxRank: 1 }],
  ])("refuses %s", (_, routine, options) => {
    expect(() => apply(spectra, routine, options)).toThrow(expect.objectContaining({ code: "usage" }));
  });
});
