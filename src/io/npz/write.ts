import { PassThrough } from "node:stream";
import yazl from "yazl";
import { type Task, wait } from "../../core/task";
import type { Sink } from "../bytes/output";
import { runAsync } from "../bytes/run";

/** The date that NumPy gives its members, so that the same data gives the same bytes. */
const NO_DATE = new Date(1980, 0, 1);

export type AddMember = (fileName: string, deflate: boolean, write: (sink: Sink) => Task<void>) => Task<void>;

/** Writes a zip archive, one member after another, as each is computed. */
export function* writeArchive(sink: Sink, fill: (add: AddMember) => Task<void>): Task<void> {
  const zip = new yazl.ZipFile();
  const forwarded = (async () => {
    for await (const chunk of zip.outputStream) await runAsync(sink.write(chunk as Buffer));
  })();
  // A failure to write is met by whichever wait comes next.
  const waitFor = (start: (next: () => void) => void): Task<unknown> =>
    wait(Promise.race([new Promise<void>(start), forwarded]));
  forwarded.catch(() => {});

  yield* fill(function* (fileName, compress, write) {
    const member = new PassThrough();
    zip.addReadStream(member, "member", { compress, mtime: NO_DATE, forceDosTimestamp: true });
    // yazl refuses names that are unsafe as paths, such as "/a/b". To NumPy they are keys, and must stay as they are.
    const { entries } = zip as unknown as { entries: { utf8FileName: Buffer }[] };
    entries[entries.length - 1].utf8FileName = Buffer.from(fileName);
    yield* write({
      *write(bytes) {
        yield* waitFor((next) => member.write(Buffer.from(bytes), () => next()));
      },
    });
    member.end();
  });
  zip.end();
  yield* wait(forwarded);
}
