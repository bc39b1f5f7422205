import { formatBytes } from "../../core/phrases";
import { type Paint, paintFor, STDERR, windowWidth, writeToStderr } from "./screen";

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const LONGEST_BAR = 30;
const SHORTEST_BAR = 5;
/** Room for the widest figures, so that the bar keeps its length as they change. */
const FIGURES_WIDTH = "100%  1000.5 MiB/s  10m 00s left".length;
/** Room for the `^C` that a terminal echoes, which would otherwise wrap to a line that is not cleared. */
const MARGIN = 3;
const CLEAR_LINE = "\r\x1b[K";
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** How far one pass over the input has come. A pipe has no total. */
export interface Progress {
  pass: number;
  bytes: number;
  total?: number;
  seconds: number;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole}s` : `${Math.floor(whole / 60)}m ${String(whole % 60).padStart(2, "0")}s`;
}

export function progressLine({ pass, bytes, total, seconds }: Progress, width: number, paint: Paint): string {
  const rate = bytes / Math.max(seconds, 0.001);
  const [label, speed] = [`pass ${pass}`, `${formatBytes(rate)}/s`];
  if (!total) return `${label}  ${formatBytes(bytes)}  ${speed}`.slice(0, width);
  const share = Math.min(bytes / total, 1);
  const percent = `${Math.floor(share * 100)}%`.padStart(4);
  const figures = `${percent}  ${speed}  ${duration(((1 - share) * total) / rate)} left`;
  const length = Math.min(LONGEST_BAR, width - label.length - Math.max(figures.length, FIGURES_WIDTH) - 2);
  if (length < SHORTEST_BAR) return `${label} ${figures}`.slice(0, width);
  const filled = Math.round(share * length);
  return `${label} ${paint.cyan("█".repeat(filled))}${paint.dim("░".repeat(length - filled))} ${figures}`;
}

/** One line on standard error. It is drawn between blocks, where a library's timer would not get to run. */
export class ProgressBar {
  private nextDraw = Date.now() + DELAY_MS;
  private pass = 1;
  private passStart = Date.now();
  private bytes = 0;
  private lastUpdate = Date.now();
  private shown = false;

  update(bytes: number, total: number | undefined): void {
    const now = Date.now();
    if (bytes < this.bytes) [this.pass, this.passStart] = [this.pass + 1, this.lastUpdate];
    [this.bytes, this.lastUpdate] = [bytes, now];
    // What follows a pass may hold the thread for long, and a caught signal would have to wait for it.
    if (total && bytes >= total) return this.clear();
    if (now < this.nextDraw || bytes === 0) return;
    this.nextDraw = now + REDRAW_MS;
    const progress = { pass: this.pass, bytes, total, seconds: (now - this.passStart) / 1000 };
    if (!this.shown) for (const signal of SIGNALS) process.on(signal, this.clearAndDie);
    this.shown = true;
    writeToStderr(CLEAR_LINE + progressLine(progress, (windowWidth(STDERR) ?? 80) - MARGIN, paintFor(STDERR)));
  }

  /** Before anything else is written to the terminal. The bar stays away while that goes on. */
  clear(): void {
    this.nextDraw = Math.max(this.nextDraw, Date.now() + REDRAW_MS);
    if (!this.shown) return;
    this.shown = false;
    writeToStderr(CLEAR_LINE);
    for (const signal of SIGNALS) process.off(signal, this.clearAndDie);
  }

  private readonly clearAndDie = (signal: NodeJS.Signals): void => {
    this.clear();
    process.kill(process.pid, signal);
  };
}
