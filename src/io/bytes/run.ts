import { type Task, wait } from "../../core/task";

/** How long work may hold the thread before signals and timers get a turn. */
const TURN_MS = 50;

export function letEventsRun(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

export function* sleep(milliseconds: number): Task<void> {
  yield* wait(new Promise((resolve) => setTimeout(resolve, milliseconds)));
}

export async function runAsync<T>(task: Task<T>): Promise<T> {
  let turnEnds = Date.now() + TURN_MS;
  for (let step = task.next(); ;) {
    if (step.done) return step.value;
    if (!step.value && Date.now() < turnEnds) {
      step = task.next();
      continue;
    }
    if (!step.value) turnEnds = Date.now() + TURN_MS;
    step = await (step.value ?? letEventsRun()).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
}
