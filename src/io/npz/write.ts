import { PassThrough } from "node:stream";
import yazl from "yazl";
import { type Task, wait } from "../../core/task";
import type { Sink } from "../bytes/sink";
import { runAsync } from "../bytes/run";

/** The date that NumPy gives its members, so that the same data gives the same bytes. */
const NO_DATE = new Date(1980, 0, 1);

export type AddMember = (fileName: string, deflate: boolean, write: (sink: Sink) => Task<void>) => Task<void>;

/**
 * yazl refuses names that are unsafe as paths, such as "/a/b". To NumPy they are keys, and must stay as they are.
 * The entry is renamed as it joins yazl's list, since its header may be written straight after that.
 */
function nameNextEntry(zip: yazl.ZipFile, fileName: string): void {
  const { entries } = zip as unknown as { entries: { utf8FileName: Buffer }[] };
  entries.push = (entry) =>
    Array.prototype.push.call(entries, Object.assign(entry, { utf8FileName: Buffer.from(fileName) }));
}

/** Writes a zip archive, one member after another, as each is computed. */
export function* writeArchive(sink: Sink, fill: (add: AddMember) => Task<void>): Task<void> {
  const zip = new yazl.ZipFile();
  let abandoned = false;
  const forwarded = (async () => {
    for await (const chunk of zip.outputStream) if (!abandoned) await runAsync(sink.write(chunk as Buffer));
  })();
  // A failure to write is met by whichever wait comes next.
  const waitFor = (start: (next: () => void) => void): Task<unknown> =>
    wait(Promise.race([new Promise<void>(start), forwarded]));
  forwarded.catch(() => {});

  const add: AddMember = function* (fileName, compress, write) {
    const member = new PassThrough();
    nameNextEntry(zip, fileName);
    zip.addReadStream(member, "member", { compress, mtime: NO_DATE, forceDosTimestamp: true });
    yield* write({
      *write(bytes) {
        yield* waitFor((next) => member.write(Buffer.from(bytes), () => next()));
      },
    });
    member.end();
  };
  try {
    yield* fill(add);
    zip.end();
    yield* wait(forwarded);
  } finally {
    // After a failure the sink is discarded, and a late chunk would make its file again.
    abandoned = true;
  }
}
