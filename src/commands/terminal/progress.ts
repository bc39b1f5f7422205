import { formatBytes } from "../../core/phrases";
import { paintFor, STDERR, windowWidth, writeToStderr } from "./screen";

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const LONGEST_BAR = 30;
const CLEAR_LINE = "\r\x1b[K";

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole}s` : `${Math.floor(whole / 60)}m ${String(whole % 60).padStart(2, "0")}s`;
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
    if (now < this.nextDraw || bytes === 0) return;
    this.nextDraw = now + REDRAW_MS;
    const rate = bytes / Math.max((now - this.passStart) / 1000, 0.001);
    const share = total ? Math.min(bytes / total, 1) : undefined;
    const amount = share === undefined ? formatBytes(bytes) : `${Math.floor(share * 100)}%`.padStart(4);
    const left = total ? `  ${duration(Math.max(total - bytes, 0) / rate)} left` : "";
    const [label, figures] = [`pass ${this.pass} `, `${amount}  ${formatBytes(rate)}/s${left}`];
    const width = (windowWidth(STDERR) ?? 80) - 1;
    const length = Math.min(LONGEST_BAR, width - label.length - figures.length - 1);
    const paint = paintFor(STDERR);
    const filled = Math.round((share ?? 0) * length);
    const line =
      share === undefined || length < 5
        ? (label + figures).slice(0, width)
        : `${label}${paint.cyan("█".repeat(filled))}${paint.dim("░".repeat(length - filled))} ${figures}`;
    writeToStderr(CLEAR_LINE + line);
    this.shown = true;
  }

  /** Before anything else is written to the terminal. The bar stays away while that goes on. */
  clear(): void {
    if (this.shown) writeToStderr(CLEAR_LINE);
    this.shown = false;
    this.nextDraw = Math.max(this.nextDraw, Date.now() + REDRAW_MS);
  }
}
