import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/commands/terminal/progress.ts";
import { onTerminal } from "./screen.js";

const CLEAR = "\r\x1b[K";
const plain = { cyan: String, dim: String };
const quarter = { pass: 2, bytes: 100 << 20, total: 400 << 20, seconds: 25 };

describe("the line", () => {
  test("has a bar, a rate and the time left", () =>
    expect(progressLine(quarter, 60, plain)).toBe("pass 2 █████░░░░░░░░░░░░░░░  25%  4 MiB/s  1m 15s left"));
  test("drops the bar in a narrow window", () =>
    expect(progressLine(quarter, 35, plain)).toBe("pass 2  25%  4 MiB/s  1m 15s left"));
  test("counts bytes where there is no total", () =>
    expect(progressLine({ ...quarter, total: undefined }, 60, plain)).toBe("pass 2  100 MiB  4 MiB/s"));
});

/** Rows keep coming until the terminal has been sent a bar, however slow the machine. Then `ending` runs. */
function slowRun(ending) {
  const rows = `until grep -qs "pass 1" screen.log; do yes 1,2 | head -n 100000; sleep 0.05; done`;
  const command = `echo $BASHPID >pid; exec $N norm --dim row -p inf >/dev/null`;
  return onTerminal(`{ ${rows}; ${ending}; } | { ${command}; }`);
}

describe("the bar is cleared", () => {
  test("at the end", () => {
    const { code, raw } = slowRun("true");
    expect(code).toBe(0);
    expect(raw).toMatch(/pass 1 .*B\/s/);
    expect(raw.split(CLEAR).at(-1)).toBe("");
  });

  test("before an error", () => {
    const { code, raw } = slowRun("echo 1,2,3");
    expect(code).toBe(1);
    expect(raw.split(CLEAR).at(-1)).toMatch(/^normkit: .*error/);
  });

  test("on an interrupt, which still ends the command by its signal", () => {
    const { code, raw } = slowRun("kill -INT $(cat pid); yes 1,2");
    expect(code).toBe(130);
    expect(raw.split(CLEAR).at(-1).trim()).toBe("");
  });
});
