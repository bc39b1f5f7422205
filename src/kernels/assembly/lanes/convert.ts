// Stored elements to the 64-bit values of a block, and back.
import { BOOLEAN, FLOAT, SIGNED } from "../../layout/elements";
import { get, set } from "./access";
import { fromHalf, toHalf } from "./half";

const INFINITY = memory.data<f32>([Infinity]);

export function swapBytes(elements: usize, count: i32, size: i32): void {
  const order = v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(size - 1)));
  for (let at = elements, end = elements + usize(count) * size; at < end; at += 16) {
    v128.store(at, i8x16.swizzle(v128.load(at), order));
  }
}

function integerAt(at: usize, kind: i32, size: i32): i64 {
  const unused = i64(64 - 8 * size);
  const bits = load<u64>(at) << unused;
  if (kind == BOOLEAN) return i64(bits != 0);
  return kind == SIGNED ? i64(bits) >> unused : i64(bits >> unused);
}

/** Anything but float64, which needs no widening, to float64. The elements may lie at the end of `out`. */
export function widen(elements: usize, count: i32, kind: i32, size: i32, out: usize): void {
  if (kind == FLOAT && size == 4) {
    for (const end = out + (usize(count) << 3); out < end; out += 64, elements += 32) {
      v128.store(out, f64x2.promote_low_f32x4(v128.load64_zero(elements)));
      v128.store(out, f64x2.promote_low_f32x4(v128.load64_zero(elements, 8)), 16);
      v128.store(out, f64x2.promote_low_f32x4(v128.load64_zero(elements, 16)), 32);
      v128.store(out, f64x2.promote_low_f32x4(v128.load64_zero(elements, 24)), 48);
    }
  } else if (kind == FLOAT) {
    for (let index = 0; index < count; index++) set(out, index, fromHalf(load<u16>(elements + 2 * index)));
  } else {
    for (let index = 0; index < count; index++, elements += size) {
      const value = integerAt(elements, kind, size);
      set(out, index, kind == SIGNED || size < 8 ? f64(value) : f64(u64(value)));
    }
  }
}

/** Integers to 64-bit integers, for arithmetic that must be exact. */
export function widenIntegers(elements: usize, count: i32, kind: i32, size: i32, out: usize): void {
  for (let index = 0; index < count; index++, elements += size, out += 8)
    store<i64>(out, integerAt(elements, kind, size));
}

export function narrowIntegers(values: usize, count: i32, size: i32, out: usize): void {
  for (let index = 0; index < count; index++, values += 8, out += size) store<i64>(out, load<i64>(values));
}

function countOverflows(values: usize, count: i32): i32 {
  let overflows = 0;
  for (let index = 0; index < count; index++) {
    overflows += i32(isFinite(get(values, index)) && !isFinite(f32(get(values, index))));
  }
  return overflows;
}

function fourSingles(values: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(values));
  return i64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(values, 16)), 0, 2);
}

/** Float64 to float32 or float16, in place if need be. Returns how many finite values became infinite. */
export function narrow(values: usize, count: i32, size: i32, out: usize): i32 {
  let overflows = 0;
  if (size == 2) {
    for (let index = 0; index < count; index++) {
      const half = toHalf(get(values, index));
      overflows += i32(isFinite(get(values, index)) && !isFinite(fromHalf(half)));
      store<u16>(out + 2 * index, half);
    }
    return overflows;
  }
  const infinity = v128.load32_splat(INFINITY);
  for (const end = out + (usize(count) << 2); out < end; values += 64, out += 32) {
    const first = fourSingles(values);
    const second = fourSingles(values + 32);
    if (v128.any_true(v128.or(f32x4.eq(f32x4.abs(first), infinity), f32x4.eq(f32x4.abs(second), infinity))))
      overflows += inline.always(countOverflows(values, min(i32(end - out) >> 2, 8)));
    v128.store(out, first);
    v128.store(out, second, 16);
  }
  return overflows;
}
