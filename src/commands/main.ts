/** Runs a command line. Errors become messages and exit codes here, and nowhere else. */
import { type Command, CommanderError } from "commander";
import { explained, NormkitError } from "../core/errors";
import { type Task, wait } from "../core/task";
import { STANDARD_STREAM } from "../io/bytes/file-input";
import { openOutput } from "../io/bytes/output";
import { runAsync } from "../io/bytes/run";
import { ClosedPipe } from "../io/bytes/system-errors";
import { runNorm } from "./norm";
import { runNormalize } from "./normalize";
import { defineProgram } from "./program";
import { type Flags, Session } from "./session";
import { runStats } from "./stats";
import { isTerminal, say, STDERR, STDIN, STDOUT, windowWidth } from "./terminal/screen";

const EXIT = { success: 0, badData: 1, wrongCall: 2 };
const HELP_WIDTH = 100;

type Job = (files: string[], flags: Flags, session: Session) => Task<void>;
const JOBS: Record<string, Job> = { norm: runNorm, normalize: runNormalize, stats: runStats };

function* print(text: string, descriptor: number): Task<void> {
  yield* openOutput(`/dev/fd/${descriptor}`).write(Buffer.from(text));
}

function* runCommand(command: Command): Task<void> {
  if (command.name() === "completion") {
    const { completionScript } = yield* wait(import("./completion"));
    return yield* print(completionScript(command.args[0]), STDOUT);
  }
  const flags = command.opts<Flags>();
  const needsInput = !(flags.params && flags.fitOnly);
  if (command.args.length === 0 && needsInput && isTerminal(STDIN)) command.help({ error: true });
  const session = new Session(flags);
  try {
    yield* JOBS[command.name()](
      command.args.length > 0 || !needsInput ? command.args : [STANDARD_STREAM],
      flags,
      session,
    );
  } finally {
    session.progress?.clear();
  }
}

function* runLine(args: readonly string[]): Task<number> {
  const printed: [string, number][] = [];
  const program = defineProgram((root) =>
    root.exitOverride().configureOutput({
      writeOut: (text) => printed.push([text, STDOUT]),
      writeErr: (text) => printed.push([text, STDERR]),
      outputError: (text) =>
        say(
          "error",
          text
            .replace(/^error: /, "")
            .replace(/\n\(Did you mean (.*)\?\)/, "; did you mean $1?")
            .trim(),
        ),
      getOutHelpWidth: () => Math.min(windowWidth(STDOUT) ?? 80, HELP_WIDTH),
      getErrHelpWidth: () => Math.min(windowWidth(STDERR) ?? 80, HELP_WIDTH),
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    }),
  );
  let chosen: Command | undefined;
  for (const command of program.commands) command.action(() => void (chosen = command));
  try {
    program.parse(args, { from: "user" });
    if (chosen) yield* runCommand(chosen);
    return EXIT.success;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    for (const [text, descriptor] of printed) yield* print(text, descriptor);
    return error.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
  }
}

export async function main(args: readonly string[]): Promise<number> {
  try {
    return await runAsync(runLine(args));
  } catch (thrown) {
    const error = explained(thrown);
    if (error instanceof ClosedPipe) return EXIT.success;
    const known = error instanceof NormkitError;
    say(
      "error",
      known
        ? error.message
        : `internal error: ${(error as Error).message}\nThis is a fault in normkit; please report it.`,
    );
    return known && error.code === "usage" ? EXIT.wrongCall : EXIT.badData;
  }
}
