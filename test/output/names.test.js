import { expect, test } from "vitest";
import { run, shell } from "../support/cli.js";
import { onTerminal } from "../terminal/screen.js";

const ESCAPES = "\x1b]0;title\x07,\u009b2J,k\n1,2,\x1b[2J\n3,4\x1b[H,a\n";

test("a name in a report can't run as a formula", () => {
  const { text } = run("stats -s max", { stdin: "=1+1,+a,-b,@c,-1.5,d=e\n1,2,3,4,5,6\n" });
  expect(text).toBe("column,max\n'=1+1,1\n'+a,2\n'-b,3\n'@c,4\n-1.5,5\nd=e,6\n");
});

test("nor can a group's value", () => {
  expect(run("stats -s max -g =k", { stdin: "=k,x\n@a,1\n" }).text).toBe("'=k,column,max\n'@a,x,1\n");
});

test("a new header is guarded, and the old one is left alone", () => {
  const { text } = run("normalize -m range --append", { stdin: "=1+1\n1\n3\n" });
  expect(text).toBe("=1+1,'=1+1_normalized\n1,0\n3,1\n");
});

test("JSON has the names as they are", () => {
  const { text } = run("stats -s max --to json -g __proto__", { stdin: "__proto__,=x\na,1\n" });
  expect(Object.entries(JSON.parse(text)[0])).toEqual([
    ["__proto__", "a"],
    ["column", "=x"],
    ["max", 1],
  ]);
});

test("__proto__ is a column, through a saved fit too", () => {
  const script = '"$N" normalize -m range in.csv --fit-only --save-params fit && "$N" normalize in.csv --params fit';
  const { text } = shell(script, { files: { "in.csv": "__proto__,constructor\n1,2\n3,4\n" } });
  expect(text).toBe("__proto__,constructor\n0,0\n1,1\n");
});

test("messages spell out control characters", () => {
  const { stderr } = run("stats", { stdin: ESCAPES });
  expect(stderr).toContain(String.raw`column "\x9b2J": "4\x1b[H"`);
});

test.each(["stats", "stats --to json", "normalize", "normalize --to table", "norm --dim column"])(
  "%s sends no escape sequence to a terminal",
  (command) => {
    const options = { files: { "in.csv": ESCAPES }, env: { NO_COLOR: "1" } };
    const { code, raw: text } = onTerminal(`"$N" ${command} -q in.csv`, options);
    expect([code, text]).toEqual([0, expect.stringContaining("title")]);
    expect([..."\x1b\x07\u009b"].filter((character) => text.includes(character))).toEqual([]);
  },
);
