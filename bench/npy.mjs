// Version 1 headers of NPY matrices, which is all that the benchmark makes and compares.

const MAGIC = "\x93NUMPY\x01\x00";
const PREFIX_SIZE = MAGIC.length + 2;
const HEADER_SIZE = 128;

export function encodeHeader({ descr, fortran, shape }) {
  const text = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")}), }`;
  const textSize = HEADER_SIZE - PREFIX_SIZE;
  return Buffer.from(`${MAGIC}${String.fromCharCode(textSize, 0)}${text.padEnd(textSize - 1)}\n`, "latin1");
}

/** `start` is the offset of the data. */
export function decodeHeader(bytes) {
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) throw new Error("an answer is not an NPY file of version 1");
  const start = PREFIX_SIZE + bytes.readUInt16LE(MAGIC.length);
  const text = bytes.toString("latin1", PREFIX_SIZE, start);
  return {
    descr: /'descr': *'(.+?)'/.exec(text)[1],
    fortran: /'fortran_order': *True/.test(text),
    shape: /'shape': *\((.*?)\)/.exec(text)[1].match(/\d+/g).map(Number),
    start,
  };
}
