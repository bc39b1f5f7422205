import { Arena } from "../../kernels/arena";
import type { Context } from "../context";
import { NormkitError } from "../errors";
import { type Task, wait } from "../task";
import type { Block } from "./block";
import { type Helper, type Outcome, startWork, type Work } from "./crew";
import type { Piece, Reader } from "./source";
import type { Stage } from "./stage";

/** Enough to keep a helper busy while this thread does a block of its own. */
const BLOCKS_PER_THREAD = 3;

/** Arenas of earlier passes, whose pages have been touched already. */
const idleArenas: Arena[] = [];

interface Job<Result> {
  piece: Piece;
  slot: number;
  helper?: Helper;
  outcome?: Outcome<Result>;
}

/** Keeps a block's memory until some work in the background is done. The next block's waits for that. */
export type Hold = (until: () => Promise<void>) => Task<void>;

/** What is done with each block's result, in order. Its pointers are valid until this returns, unless they are held. */
export type Take<Result> = (result: Result, arena: Arena, hold: Hold) => Task<void> | undefined;

/** Blocks in flight, in the order of the data. */
class Pipeline<Result> {
  readonly jobs: Job<Result>[] = [];
  private readonly arenas: Arena[] = [];
  private readonly freeSlots: number[] = [];
  private readonly runHere: (piece: Piece, arena: Arena) => Outcome<Result>;
  private readonly work: Work<Result>;
  private held?: { slot: number; failure: Promise<Error | undefined> };

  constructor(
    private readonly reader: Reader,
    step: Stage<Block, Result>,
  ) {
    this.work = { decode: reader.decode, step };
    this.runHere = startWork(this.work);
  }

  /** Reads a piece, and gives it to a helper with room, or else does it here. */
  *start(helpers: readonly Helper[]): Task<Piece | undefined> {
    const slot = this.freeSlots.pop() ?? this.arenas.push(idleArenas.pop() ?? new Arena(true)) - 1;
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
    yield* take(result as Result, this.arenas[slot], (until) => this.hold(slot, until)) ?? [];
    if (this.held?.slot !== slot) this.free(slot);
    return piece.bytes;
  }

  private free(slot: number): void {
    this.arenas[slot].recycle();
    this.freeSlots.push(slot);
  }

  private *hold(slot: number, until: () => Promise<void>): Task<void> {
    yield* this.letGo();
    this.held = {
      slot,
      failure: until().then(
        () => undefined,
        (error: Error) => error,
      ),
    };
  }

  /** Waits for the work in the background. */
  *letGo(): Task<void> {
    if (!this.held) return;
    const failure = yield* wait(this.held.failure);
    this.free(this.held.slot);
    this.held = undefined;
    if (failure) throw failure;
  }

  /** After a failure, helpers may still be using their pieces. */
  *close(): Task<void> {
    for (const job of this.jobs) yield* this.outcomeOf(job);
    if (this.held) yield* wait(this.held.failure);
    this.arenas.forEach((arena, slot) => this.freeSlots.includes(slot) || arena.recycle());
    idleArenas.push(...this.arenas.reverse());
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
      const helpers =
        context.crew?.helpersFor({ done: bytes, total: reader.totalBytes, costly: !!reader.costly }) ?? [];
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
    yield* pipeline.letGo();
  } finally {
    yield* pipeline.close();
  }
  yield* reader.finish();
}
