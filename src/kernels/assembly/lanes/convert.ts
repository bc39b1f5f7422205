// Stored elements to the 64-bit values of a block, and back.
import { BOOLEAN, FLOAT, SIGNED } from "../../layout/elements";
import { get, set } from "./access";
import { fromHalf, toHalf } from "./half";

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

/** Anything but float64, which needs no widening, to float64. */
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

function countOverflows(values: usize, singles: usize, count: i32): i32 {
  let overflows = 0;
  for (let index = 0; index < count; index++) {
    overflows += i32(isFinite(get(values, index)) && !isFinite(load<f32>(singles + 4 * index)));
  }
  return overflows;
}

function fourSingles(values: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(values));
  return i64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(values, 16)), 0, 2);
}

/** Float64 to float32 or float16. Returns how many finite values became infinite. */
export function narrow(values: usize, count: i32, size: i32, out: usize): i32 {
  if (size == 2) {
    let overflows = 0;
    for (let index = 0; index < count; index++) {
      const half = toHalf(get(values, index));
      store<u16>(out + 2 * index, half);
      overflows += i32(isFinite(get(values, index)) && !isFinite(fromHalf(half)));
    }
    return overflows;
  }
  let largest = f32x4.splat(0);
  for (let from = values, to = out, end = out + (usize(count) << 2); to < end; from += 64, to += 32) {
    const first = fourSingles(from);
    const second = fourSingles(from + 32);
    v128.store(to, first);
    v128.store(to, second, 16);
    largest = f32x4.pmax(f32x4.pmax(largest, f32x4.abs(first)), f32x4.abs(second));
  }
  return v128.any_true(f32x4.eq(largest, f32x4.splat(Infinity))) ? countOverflows(values, out, count) : 0;
}
