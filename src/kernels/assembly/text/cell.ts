// Tells what a cell holds, and its value.
import { BLANK, COMMA, COMMA_OR_GROUP, COMPLEX, DECORATED, POINT, POINT_OR_GROUP, TEXT } from "../../layout/cells";
import { byteAt, CLOSE_PAREN, COMMA_BYTE, DOT, isDigit, LOWER_CASE_BIT, LOWER_I, LOWER_J } from "./bytes";
import { MINUS, OPEN_PAREN, PLUS, SPACE } from "./bytes";
import { contentEnd, contentStart, findContent, isBare } from "./content";
import { readReal, realKind, realValue, signLength } from "./real";
import { fillShapeTable } from "./short-run";

const DOLLAR = 0x24;
const PERCENT = 0x25;
const LOWER_N = 0x6e;
const MOST_SYMBOL_BYTES = 6;

export let cellRe: f64 = 0;
export let cellIm: f64 = 0;
export let decimalMark = DOT;
export let missingNumberCount = 0;
export let shapeTable: usize = 0;

let missingWords: usize = 0;
let missingNumbers: usize = 0;
let longestMissingWord = 0;

/** `words` lists the spellings of missing, in lower case, each after a byte with its length; a 0 ends it. */
export function configureReading(mark: i32, words: usize, numbers: usize, numberCount: i32, shapes: usize): void {
  decimalMark = mark;
  missingWords = words;
  missingNumbers = numbers;
  missingNumberCount = numberCount;
  shapeTable = shapes;
  fillShapeTable(shapes, mark);
  longestMissingWord = 0;
  for (let entry = words; byteAt(entry); entry += 1 + byteAt(entry))
    longestMissingWord = max(longestMissingWord, byteAt(entry));
}

function isMissingNumber(value: f64): bool {
  for (let index = 0; index < missingNumberCount; index++)
    if (load<f64>(missingNumbers + 8 * index) == value) return true;
  return false;
}

function lowerCase(byte: i32): i32 {
  return u32(byte - 0x41) < 26 ? byte | LOWER_CASE_BIT : byte;
}

function isMissingWord(start: usize, end: usize): bool {
  const length = i32(end - start);
  if (length > longestMissingWord) return false;
  const first = lowerCase(byteAt(start));
  for (let entry = missingWords; byteAt(entry); entry += 1 + byteAt(entry)) {
    if (byteAt(entry + 1) != first || byteAt(entry) != length) continue;
    let same = 1;
    while (same < length && lowerCase(byteAt(start + same)) == byteAt(entry + 1 + same)) same++;
    if (same == length) return true;
  }
  return false;
}

function skipSpaces(at: usize, end: usize): usize {
  while (at < end && byteAt(at) == SPACE) at++;
  return at;
}

function endsImaginary(at: usize, end: usize): bool {
  return at + 1 == end && (byteAt(at) == LOWER_I || byteAt(at) == LOWER_J);
}

/** A mark in a complex number can't be taken for grouping. */
function complexKind(parts: i32, mark: i32): i32 {
  if (parts & BLANK) return BLANK;
  if (!(parts & (POINT | COMMA | POINT_OR_GROUP | COMMA_OR_GROUP))) return COMPLEX;
  return COMPLEX | (mark == DOT ? POINT : COMMA);
}

/** A real number, or 2i, 1+2i, (1+2j). Returns 0 for anything else. */
function readNumber(start: usize, end: usize, mark: i32): i32 {
  const bracketed = byteAt(start) == OPEN_PAREN && byteAt(end - 1) == CLOSE_PAREN;
  if (bracketed) end--;
  let at = readReal(start + usize(bracketed), end, mark);
  if (!at) return 0;
  const firstKind = realKind;
  cellRe = realValue;
  if (at == end) return bracketed ? 0 : firstKind;
  if (endsImaginary(at, end)) {
    if (firstKind == BLANK) return 0;
    cellRe = 0;
    cellIm = realValue;
    return complexKind(firstKind, mark);
  }
  const sign = skipSpaces(at, end);
  if (sign == end || !signLength(sign)) return 0;
  at = readReal(skipSpaces(sign + signLength(sign), end), end, mark);
  if (!at || !endsImaginary(at, end)) return 0;
  cellIm = byteAt(sign) == PLUS ? realValue : -realValue;
  return complexKind(firstKind | realKind, mark);
}

/** Digits with a sign of percent or currency, or in an accountant's brackets. */
function isDecorated(start: usize, end: usize): bool {
  let symbols = 0;
  let hasDigit = false;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (isDigit(byte)) hasDigit = true;
    else if (byte == DOLLAR || byte == PERCENT || byte == OPEN_PAREN || byte == CLOSE_PAREN || byte >= 0x80) symbols++;
    else if (byte != DOT && byte != COMMA_BYTE && byte != SPACE && byte != MINUS && byte != PLUS) return false;
  }
  return hasDigit && symbols > 0 && symbols <= MOST_SYMBOL_BYTES;
}

function classify(start: usize, end: usize): i32 {
  if (start == end) return BLANK;
  const letter = byteAt(start) | LOWER_CASE_BIT;
  const startsWord = u32(letter - 0x61) < 26 && letter != LOWER_I && letter != LOWER_N;
  if (startsWord) return isMissingWord(start, end) ? BLANK : TEXT;

  let kind = readNumber(start, end, decimalMark);
  if (kind) return !(kind & COMPLEX) && isMissingNumber(cellRe) ? BLANK : kind;
  if (isMissingWord(start, end)) return BLANK;

  // A number under the other mark has no value here, but tells that the mark may be wrong.
  kind = readNumber(start, end, DOT + COMMA_BYTE - decimalMark);
  if (kind && isMissingNumber(cellRe)) return BLANK;
  cellRe = cellIm = NaN;
  return kind ? kind : isDecorated(start, end) ? DECORATED : TEXT;
}

/** Returns the cell's kind, and sets `cellRe` and `cellIm`: NaN if it has no value. */
export function readCell(start: usize, end: usize): i32 {
  if (start >= end || !isBare(byteAt(start)) || !isBare(byteAt(end - 1))) {
    findContent(start, end);
    start = contentStart;
    end = contentEnd;
  }
  cellIm = 0;
  const kind = classify(start, end);
  if (kind & (BLANK | TEXT)) cellRe = cellIm = NaN;
  return kind;
}
