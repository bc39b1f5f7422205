/** The members of a zip archive, as streams. Their names are labels, and never paths. */
import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { dataError, NormkitError } from "../../core/errors";
import { type Task, wait } from "../../core/task";
import { chunksOf, type Input } from "../bytes/input";
import { runAsync } from "../bytes/run";
import { iteratorFeed, StreamInput } from "../bytes/stream-input";

const NPY_SUFFIX = /\.npy$/;

export interface Member {
  /** As NumPy knows it, without `.npy`. */
  name: string;
  fileName: string;
  size: number;
  deflated: boolean;
  open(): Input;
}

function explain(error: unknown): unknown {
  return error instanceof NormkitError ? error : dataError(`the zip archive is damaged: ${(error as Error).message}`);
}

class InputReader extends yauzl.RandomAccessReader {
  constructor(private readonly input: Input) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksOf(this.input, start, end), { objectMode: false });
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    runAsync(this.input.read(position, buffer.subarray(offset, offset + length))).then(
      (count) => setImmediate(done, null, count),
      done,
    );
  }
}

/** yauzl leaves the checksum to its caller. */
async function* checkedChunks(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw dataError(`the member ${name} is encrypted`);
  let checksum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(chunk as Buffer, checksum);
    yield chunk as Buffer;
  }
  if (checksum !== entry.crc32) throw new Error(`the checksum of ${name} is wrong`);
}

async function listMembers(input: Input): Promise<Member[]> {
  const options = { autoClose: false, decodeStrings: false };
  const zip = await yauzl.fromRandomAccessReaderPromise(new InputReader(input), input.size ?? 0, options);
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    const fileName = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, true);
    if (fileName.endsWith("/")) continue;
    members.push({
      name: fileName.replace(NPY_SUFFIX, ""),
      fileName,
      size: entry.uncompressedSize,
      deflated: entry.compressionMethod !== 0,
      open() {
        const chunks = checkedChunks(zip, entry, fileName);
        return new StreamInput(iteratorFeed(chunks, explain, () => void chunks.return(undefined).catch(() => {})));
      },
    });
  }
  return members;
}

export function* readArchive(input: Input): Task<Member[]> {
  // The list of members is at the end.
  if (input instanceof StreamInput) yield* input.advance(Infinity);
  const members = yield* wait(listMembers(input).catch((error) => Promise.reject(explain(error))));
  if (members.length === 0) throw dataError("the archive is empty");
  if (!members.some(({ fileName }) => NPY_SUFFIX.test(fileName))) {
    const spreadsheet = members.some(({ fileName }) => /^(xl\/|content\.xml$)/.test(fileName));
    throw dataError(
      spreadsheet
        ? "this is a spreadsheet; save it as CSV"
        : "this zip archive has no .npy member, so it is no .npz; unzip it first",
    );
  }
  return members;
}
