// A small NPY encoder and decoder that shares nothing with the program's own. On both sides `data` is flat and in
// C order, whatever the order in the file, and complex values are interleaved: re, im.

const MAGIC = Buffer.from("\x93NUMPY", "latin1");
const HEADER_ALIGNMENT = 64;

/** `shape` defaults to one dimension. 64-bit integers may be numbers or bigints. */
export function encodeNpy({ data, shape, descr = "<f8", fortran = false, version = 1 }) {
  const { parts, partSize, write } = codecOf(descr);
  shape ??= [data.length / parts];
  const offsets = partOffsets(shape, fortran, parts, partSize);
  if (offsets.length !== data.length) throw new Error(`${data.length} numbers don't fill ${descr} of shape [${shape}]`);
  const body = new DataView(new ArrayBuffer(data.length * partSize));
  offsets.forEach((offset, i) => write(body, offset, data[i]));
  return Buffer.concat([encodeHeader(descr, fortran, shape, version), Buffer.from(body.buffer)]);
}

/** `data` is a plain array of numbers. Only a 64-bit integer that no number holds safely is a bigint. */
export function decodeNpy(buffer) {
  if (!MAGIC.equals(buffer.subarray(0, MAGIC.length))) throw new Error(`not NPY: "${buffer.subarray(0, 40)}"`);
  const lengthSize = buffer[6] === 1 ? 2 : 4;
  const start = 8 + lengthSize + buffer.readUIntLE(8, lengthSize);
  const header = buffer.toString("latin1", 8 + lengthSize, start);
  const descr = /'descr': *'(.+?)'/.exec(header)[1];
  const fortran = /'fortran_order': *(True|False)/.exec(header)[1] === "True";
  const shape = (/'shape': *\((.*?)\)/.exec(header)[1].match(/\d+/g) ?? []).map(Number);

  const { parts, partSize, read } = codecOf(descr);
  const offsets = partOffsets(shape, fortran, parts, partSize);
  const body = new DataView(buffer.buffer, buffer.byteOffset + start, buffer.length - start);
  const size = offsets.length * partSize;
  if (body.byteLength !== size) throw new Error(`the header promises ${size} bytes, and ${body.byteLength} follow`);
  return { data: offsets.map((offset) => read(body, offset)), shape, descr, fortran };
}

function encodeHeader(descr, fortran, shape, version) {
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${tuple}), }`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  const prefixSize = 8 + length.length;
  const textSize = Math.ceil((prefixSize + text.length + 1) / HEADER_ALIGNMENT) * HEADER_ALIGNMENT - prefixSize;
  length.writeUIntLE(textSize, 0, length.length);
  return Buffer.concat([MAGIC, Buffer.of(version, 0), length, Buffer.from(`${text.padEnd(textSize - 1)}\n`)]);
}

/** Where in the body each number of `data` lies. */
function partOffsets(shape, fortran, parts, partSize) {
  const product = (lengths) => lengths.reduce((a, b) => a * b, 1);
  const strides = shape.map((_, axis) => product(fortran ? shape.slice(0, axis) : shape.slice(axis + 1)));
  return Array.from({ length: product(shape) * parts }, (_, i) => {
    let rest = Math.floor(i / parts);
    let element = 0;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      element += (rest % shape[axis]) * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    return (element * parts + (i % parts)) * partSize;
  });
}

function codecOf(descr) {
  const [, order, kind, size] = /^([<>|=]?)([biufc])(\d+)$/.exec(descr);
  const parts = kind === "c" ? 2 : 1;
  const partSize = size / parts;
  const family = { b: "Uint", u: "Uint", i: "Int", f: "Float", c: "Float" }[kind];
  const name = `${family}${partSize * 8}`;
  const plain = [name, Number, Number];
  const safeNumber = (big) => (Number.isSafeInteger(Number(big)) ? Number(big) : big);
  const [accessor, encode, decode] =
    {
      Float16: ["Uint16", toHalfBits, fromHalfBits],
      Int64: ["BigInt64", BigInt, safeNumber],
      Uint64: ["BigUint64", BigInt, safeNumber],
    }[name] ?? plain;
  return {
    parts,
    partSize,
    write: (view, offset, value) => view[`set${accessor}`](offset, encode(value), order !== ">"),
    read: (view, offset) => decode(view[`get${accessor}`](offset, order !== ">")),
  };
}

const HALF_SIGN = 0x8000;
const HALF_INFINITY = 0x7c00;
const HALF_NAN = 0x7e00;

function fromHalfBits(bits) {
  if (bits >= HALF_SIGN) return -fromHalfBits(bits - HALF_SIGN);
  if (bits >= HALF_INFINITY) return bits === HALF_INFINITY ? Infinity : NaN;
  const [exponent, mantissa] = [bits >> 10, bits & 1023];
  return exponent === 0 ? mantissa * 2 ** -24 : (1024 + mantissa) * 2 ** (exponent - 25);
}

/** Rounds to nearest, with ties to even. */
function toHalfBits(value) {
  if (Number.isNaN(value)) return HALF_NAN;
  if (value < 0 || Object.is(value, -0)) return HALF_SIGN + toHalfBits(-value);
  let exponent = 1;
  while (exponent < 31 && value >= 2 ** (exponent - 14)) exponent++;
  const steps = value * 2 ** (25 - exponent);
  const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
  return Math.min((exponent - 1) * 1024 + rounded, HALF_INFINITY);
}
