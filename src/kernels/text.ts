import { code, type Exports } from "./built/text";
import { lazyKernels } from "./load";
import { bytesAt, type Pointer } from "./memory";

/** Enough digits to tell an exact tie from a float's nearest miss. */
const TIE_DIGITS = 60;

function parseDecimal(start: Pointer, end: Pointer, mark: number): number {
  const text = bytesAt(start >>> 0, (end - start) >>> 0)
    .toString()
    .replace("\u2212", "-")
    .replace(/d/i, "e");
  return Number((mark === 0x2c ? text.replaceAll(".", "").replace(",", ".") : text).replace(/[^\d.eE-]/g, ""));
}

/** Rounds half to even, as printf does; `toPrecision` rounds ties up. */
function roundDigits(magnitude: number, count: number, exponentAt: Pointer): bigint {
  const [mantissa, exponent] = magnitude.toExponential(TIE_DIGITS).replace(".", "").split("e");
  const [kept, rest] = [BigInt(mantissa.slice(0, count)), mantissa.slice(count)];
  const half = "5".padEnd(rest.length, "0");
  const digits = rest > half || (rest === half && kept % 2n === 1n) ? kept + 1n : kept;
  const carried = digits === 10n ** BigInt(count);
  bytesAt(exponentAt >>> 0, 4).writeInt32LE(Number(exponent) - count + (carried ? 2 : 1));
  return carried ? digits / 10n : digits;
}

function printStored(bits: bigint, signed: number, fraction: number, mark: number, out: Pointer): number {
  const stored = signed ? bits : BigInt.asUintN(64, bits);
  const magnitude = stored < 0n ? -stored : stored;
  const places = Math.max(fraction, 0);
  const scaled = fraction < 0 ? magnitude << BigInt(-fraction) : magnitude * 5n ** BigInt(fraction);
  const digits = scaled.toString().padStart(places + 1, "0");
  const decimals = digits.slice(digits.length - places).replace(/0+$/, "");
  const whole = (stored < 0n ? "-" : "") + digits.slice(0, digits.length - places);
  const text = decimals ? whole + String.fromCharCode(mark) + decimals : whole;
  return bytesAt(out >>> 0, text.length).write(text, "latin1");
}

/** Text loops: framing, splitting, reading and printing numbers. */
export const textKernels = lazyKernels<Exports>("text", code, { parseDecimal, roundDigits, printStored });
