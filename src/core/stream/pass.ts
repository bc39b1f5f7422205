import { Arena } from "../../kernels/arena";
import type { Context } from "../context";
import { NormkitError } from "../errors";
import type { Task } from "../task";
import type { Block } from "./block";
import { type Helper, type Outcome, startWork, type Work } from "./crew";
import type { Piece, Reader } from "./source";
import type { Stage } from "./stage";

/** Enough to keep a helper busy while this thread does a block of its own. */
const BLOCKS_PER_THREAD = 3;

interface Job<Result> {
  piece: Piece;
  slot: number;
  helper?: Helper;
  outcome?: Outcome<Result>;
}

/** What is done with each block's result, in order. Its pointers are valid until this returns. */
export type Take<Result> = (result: Result, arena: Arena) => Task<void> | undefined;

/** Blocks in flight, in the order of the data. */
class Pipeline<Result> {
  readonly jobs: Job<Result>[] = [];
  private readonly arenas: Arena[] = [];
  private readonly freeSlots: number[] = [];
  private readonly runHere: (piece: Piece, arena: Arena) => Outcome<Result>;
  private readonly work: Work<Result>;

  constructor(
    private readonly reader: Reader,
    step: Stage<Block, Result>,
  ) {
    this.work = { decode: reader.decode, step };
    this.runHere = startWork(this.work);
  }

  /** Reads a piece, and gives it to a helper with room, or else does it here. */
  *start(helpers: readonly Helper[]): Task<Piece | undefined> {
    const slot = this.freeSlots.pop() ?? this.arenas.push(new Arena()) - 1;
    const piece = yield* this.reader.next(this.arenas[slot]);
    if (!piece) return undefined;
    this.poll();
    const load = (helper: Helper): number => this.jobs.filter((job) => job.helper === helper && !job.outcome).length;
    const helper = helpers.find((candidate) => load(candidate) < BLOCKS_PER_THREAD);
    helper?.send(this.work, slot, piece);
    this.jobs.push({ piece, slot, helper, outcome: helper ? undefined : this.runHere(piece, this.arenas[slot]) });
    return piece;
  }

  poll(): void {
    const waitingFor: (Helper | undefined)[] = [];
    for (const job of this.jobs) {
      if (job.outcome || waitingFor.includes(job.helper)) continue;
      job.outcome = job.helper?.poll() as Outcome<Result> | undefined;
      if (!job.outcome) waitingFor.push(job.helper);
    }
  }

  private *outcomeOf(job: Job<Result>): Task<Outcome<Result>> {
    for (this.poll(); !job.outcome; this.poll()) if (job.helper) yield* job.helper.settle();
    return job.outcome;
  }

  /** Hands over the oldest result, and returns the size of its input. */
  *commit(take: Take<Result>): Task<number> {
    const { piece, slot } = this.jobs[0];
    const { notes, result, fault } = yield* this.outcomeOf(this.jobs[0]);
    this.jobs.shift();
    if (notes !== undefined) this.reader.accept?.(piece, notes);
    if (fault) {
      const place = fault.element === undefined ? "" : `${this.reader.place(piece, notes, fault.element)}: `;
      throw fault.code ? new NormkitError(fault.code, place + fault.message) : new Error(fault.message);
    }
    yield* take(result as Result, this.arenas[slot]) ?? [];
    this.arenas[slot].release();
    this.freeSlots.push(slot);
    return piece.bytes;
  }

  /** After a failure, helpers may still be using their pieces. */
  *close(): Task<void> {
    for (const job of this.jobs) yield* this.outcomeOf(job);
    for (const arena of this.arenas) arena.release();
  }
}

/** One pass. Blocks are cut by position and taken in order, so the number of threads never shows in a result. */
export function* runPass<Result>(
  reader: Reader,
  step: Stage<Block, Result>,
  context: Context,
  take: Take<Result>,
): Task<void> {
  const pipeline = new Pipeline(reader, step);
  const { jobs } = pipeline;
  let bytes = 0;
  try {
    for (let more = true; more;) {
      const helpers = context.crew?.helpersFor(reader.totalBytes ?? bytes) ?? [];
      let piece: Piece | undefined;
      try {
        piece = yield* pipeline.start(helpers);
      } catch (error) {
        // An earlier block may hold an earlier fault.
        while (jobs.length > 0) yield* pipeline.commit(take);
        throw error;
      }
      more = piece !== undefined;
      const room = !piece || piece.stalled ? 0 : BLOCKS_PER_THREAD * (helpers.length + 1);
      pipeline.poll();
      while (jobs.length > room || jobs[0]?.outcome) bytes += yield* pipeline.commit(take);
      context.progress?.(bytes, reader.totalBytes);
      yield;
    }
  } finally {
    yield* pipeline.close();
  }
  yield* reader.finish();
}
