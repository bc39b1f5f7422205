/** How a table is written: one value, which the scanner and the writer both take. */
import { usageError } from "../../core/errors";
import { Records, splitRecord } from "../../core/options/columns";
import type { Unchecked } from "../../core/options/types";
import { readWhole } from "../../core/options/values";
import { quote } from "../../core/phrases";

/** As a delimiter: runs of spaces and tabs. */
export const SPACES = " ";
/** As a delimiter: there is one column. */
export const NO_DELIMITER = "\n";

export type Mark = "." | ",";

export interface Dialect {
  delimiter: string;
  mark: Mark;
  /** The cells that are kept of each record. Any after them must be empty. */
  width: number;
  /** The cells that a record must have: a header's empty names at the end don't count. */
  leastWidth: number;
  /** Spellings of missing beyond the usual ones, as bytes in a latin1 string. */
  missing: string[];
}

/** Overrides for what is otherwise told from the text of a table. */
export interface TextOptions {
  /** One character, or `tab`, `space` (runs of them) or `none` (one column). */
  delimiter?: string;
  decimal?: "." | ",";
  /** Such as `utf-16le`, `cp1252` or `shift_jis`. */
  encoding?: string;
  /** Whether the first row holds names. */
  header?: boolean;
  /** The lines before the header. */
  skipRows?: number;
  /** More spellings of a missing value, numbers included. */
  missing?: readonly (string | number)[];
}

export interface Overrides extends Omit<TextOptions, "missing"> {
  missing: string[];
}

export const DELIMITER_NAMES = new Map([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["pipe", "|"],
  ["space", SPACES],
  ["none", NO_DELIMITER],
]);

export const MARK_NAMES = new Map<string, Mark>([
  ["point", "."],
  ["comma", ","],
]);

export function readDelimiter(value: unknown): string {
  const text = String(value);
  const delimiter =
    text === "\\t" ? "\t" : (DELIMITER_NAMES.get(text.toLowerCase().replace(/^(white)?spaces?$/, "space")) ?? text);
  if (
    delimiter === NO_DELIMITER ||
    (delimiter.length === 1 && delimiter < "\x7f" && !/[\dA-Za-z"\r.+\-\0]/.test(delimiter))
  )
    return delimiter;
  throw usageError(
    `--delimiter takes one ASCII sign that numbers don't use, or ${[...DELIMITER_NAMES.keys()].join(", ")}; not ${quote(text)}`,
  );
}

function readMark(value: unknown): Mark {
  const mark = MARK_NAMES.get(String(value).toLowerCase().replace("dot", "point")) ?? value;
  if (mark === "." || mark === ",") return mark;
  throw usageError(`--decimal takes . or , (point or comma), not ${quote(String(value))}`);
}

export function readOverrides({
  delimiter,
  decimal,
  encoding,
  header,
  skipRows,
  missing = [],
}: Unchecked<TextOptions>): Overrides {
  const words =
    missing instanceof Records ? missing.texts.flatMap((text) => splitRecord("--missing", text)) : [missing].flat();
  return {
    delimiter: delimiter === undefined ? undefined : readDelimiter(delimiter),
    decimal: decimal === undefined ? undefined : readMark(decimal),
    encoding: encoding === undefined ? undefined : String(encoding),
    header: header === undefined ? undefined : !!header,
    skipRows: skipRows === undefined ? undefined : readWhole("--skip-rows", skipRows, 0),
    missing: words.map((word) => String(word).trim()).filter(Boolean),
  };
}
