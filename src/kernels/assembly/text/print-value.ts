// Prints the values of a block in the configured style. They are staged a batch at a time, then printed in any order.
import { STAGED_BYTES } from "../../layout/cells";
import { byteAt, DOT, LOWER_I, MINUS, PLUS, put, ZERO } from "./bytes";
import { printStored } from "./host";
import { printDecimal } from "./print-decimal";
import { SIGNIFICANT, stageFloats } from "./stage";

const NAN_TEXT = 0x4e614e;
const INF_TEXT = 0x666e49;

export let printedMark = DOT;
let precision = 0;
let floatSize = 8;
export let storedIntegers = false;
let storedSigned = false;
let storedFraction = 0;
let stageSpace: usize = 0;

/**
 * Without `digits`, the text is the shortest that reads back to the same float of `size` bytes.
 * `space` takes both parts of a batch of values, or of a row if that is longer.
 */
export function configurePrinting(size: i32, digits: i32, mark: i32, space: usize): void {
  floatSize = size;
  precision = digits;
  printedMark = mark;
  stageSpace = space;
  storedIntegers = false;
}

/** After `configurePrinting`: the values are 64-bit integers that count units of 2^-fraction. */
export function configureStoredIntegers(signed: bool, fraction: i32): void {
  storedIntegers = true;
  storedSigned = signed;
  storedFraction = fraction;
}

/** Where the value at index 0 would be staged, and its imaginary part. */
export let stagedRe: usize = 0;
let stagedIm: usize = 0;

export function stageValues(re: usize, im: usize, first: i32, count: i32): void {
  const offset = usize(first) << 3;
  const imaginarySpace = stageSpace + usize(count) * STAGED_BYTES;
  stagedRe = stageSpace - usize(first) * STAGED_BYTES;
  stagedIm = imaginarySpace - usize(first) * STAGED_BYTES;
  if (storedIntegers) return;
  stageFloats(re + offset, count, floatSize, precision, stageSpace);
  if (im) stageFloats(im + offset, count, floatSize, precision, imaginarySpace);
}

function printWithoutDigits(at: usize, out: usize): usize {
  if (storedIntegers) return out + printStored(load<i64>(at), storedSigned, storedFraction, printedMark, out);
  const value = load<f64>(at);
  if (load<i64>(at) < 0 && !isNaN(value)) out = put(out, MINUS);
  if (value == 0) return put(out, ZERO);
  store<i32>(out, isNaN(value) ? NAN_TEXT : INF_TEXT);
  return out + 3;
}

function printPart(at: usize, staged: usize, out: usize): usize {
  if (storedIntegers || !byteAt(staged + SIGNIFICANT)) return printWithoutDigits(at, out);
  store<u8>(out, MINUS);
  return inline.always(printDecimal(staged, printedMark, out + (byteAt(at + 7) >> 7)));
}

/** Whether JSON can hold the value as a number. */
export function isPlainNumber(re: usize, im: usize, index: i32): bool {
  return !im && (storedIntegers || isFinite(load<f64>(re + (usize(index) << 3))));
}

function printImaginary(re: usize, im: usize, index: i32, out: usize): usize {
  const offset = usize(index) << 3;
  if (!storedIntegers && isNaN(load<f64>(re + offset)) && isNaN(load<f64>(im + offset))) return out;
  const signBit = load<i64>(im + offset) < 0;
  if (!signBit || (storedIntegers ? !storedSigned : isNaN(load<f64>(im + offset)))) out = put(out, PLUS);
  return put(printPart(im + offset, stagedIm + usize(index) * STAGED_BYTES, out), LOWER_I);
}

/** The value must be in the staged batch. */
export function printValue(re: usize, im: usize, index: i32, out: usize): usize {
  out = inline.always(printPart(re + (usize(index) << 3), stagedRe + usize(index) * STAGED_BYTES, out));
  return im ? printImaginary(re, im, index, out) : out;
}
