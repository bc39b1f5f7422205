/** Pieces of messages. */
import { distance } from "fastest-levenshtein";

const LONGEST_QUOTE = 60;
const MOST_LISTED = 5;

export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replaceAll("\n", "\\n")}"`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first few items, of `total` in all. */
export function listSome(items: readonly string[], total = items.length): string {
  const listed = items.slice(0, MOST_LISTED);
  return listed.join(", ") + (total > listed.length ? ` and ${total - listed.length} more` : "");
}

/** Rounded up, so that the figure is enough when it is given to --max-memory. */
export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return `${Math.ceil((bytes / 1024 ** power) * 10) / 10} ${["bytes", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

export function formatShape(shape: readonly (number | null)[]): string {
  return `(${shape.map((size) => size ?? "any").join(", ")})`;
}

/** The candidate that a mistyped word most likely meant, if any is near. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, typed.length / 2) + 0.5;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const edits = distance(typed, known);
    const gap = typed.length > 2 && known.includes(typed) ? Math.min(edits, 1.5) : edits;
    if (gap < bestDistance && gap < Math.max(typed.length, known.length)) [best, bestDistance] = [candidate, gap];
  }
  return best;
}

/** `tidy` becomes `--tidy`, and `maxMemory` `--max-memory`. */
export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
