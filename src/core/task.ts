/**
 * Work that may wait. Writing it as a generator lets the synchronous library and the asynchronous command share it.
 * It yields a promise to wait for, or nothing to let signals and timers run.
 */
export type Task<T> = Generator<Promise<unknown> | undefined, T, unknown>;

export function* wait<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

/** A task that has nothing to wait for. */
export function* done<T>(value: T): Task<T> {
  yield;
  return value;
}

/** Runs a task on data in memory. */
export function runNow<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value) task.throw(new Error("a task on data in memory tried to wait"));
  }
}
