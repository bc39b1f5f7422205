/** The command line's definition, from which help, completions, the man page and the reference all come. */
import { Argument, Command, Help, type Option } from "commander";
import { version } from "../../package.json";
import { NORM } from "./flags/norm";
import { NORMALIZE } from "./flags/normalize";
import { addInputFlags, Flag } from "./flags/shared";
import { STATS } from "./flags/stats";

export const SHELLS = ["bash", "zsh", "fish"] as const;

export interface Definition {
  name: string;
  summary: string;
  description: string;
  files: string;
  /** Each method with its types. */
  methods?: string[][];
  /** Each command line with what it does. */
  examples: string[][];
  addFlags(command: Command): void;
}

export const DEFINITIONS: readonly Definition[] = [NORM, NORMALIZE, STATS];

const EXAMPLES = [
  ["normkit stats data.csv", "describe each column"],
  ["normkit normalize data.csv -o out.csv", "z-score each numeric column"],
  ["normkit norm matrix.npy --ord nuc", "the sum of the singular values"],
];

function section(heading: string, rows: readonly string[][], between = ""): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return `\n${heading}\n${rows.map(([left, right]) => `  ${left.padEnd(width)}  ${between}${right}`.trimEnd()).join("\n")}`;
}

function addCommand(program: Command, definition: Definition): void {
  const command = program.command(definition.name).summary(definition.summary).description(definition.description);
  command.argument(definition.files, "CSV, NPY or NPZ, gzipped or not (default: stdin)");
  definition.addFlags(command);
  addInputFlags(command);
  command.addHelpOption(new Flag("-h, --help", "show the common flags").helpGroup("Help:"));
  command.addOption(
    new Flag("--help-all", "show all flags: separators, encodings, memory and more").helpGroup("Help:"),
  );

  let all = false;
  command.on("option:help-all", () => {
    all = true;
    command.help();
  });
  // Only the printed help is short: suggestions and the generated manuals know every flag.
  command.configureHelp({
    formatHelp(described, helper) {
      const visibleOptions = (each: Command): Option[] =>
        Help.prototype.visibleOptions.call(helper, each).filter((option) => all || !(option as Flag).rare);
      return Help.prototype.formatHelp.call(helper, described, Object.assign(helper, { visibleOptions }));
    },
  });
  command.addHelpText("after", () => {
    const methods = definition.methods ? [section("Methods and their types:", definition.methods)] : [];
    return [...methods, section("Examples:", definition.examples, "# ")].join("\n");
  });
}

/** `configure` runs before the commands are added, as they inherit its settings. */
export function defineProgram(configure: (program: Command) => void = () => {}): Command {
  const program = new Command("normkit")
    .description("Norms, normalization and statistics for CSV tables and NumPy arrays.")
    .version(version, "-V, --version", "show the version")
    .helpOption("-h, --help", "show help")
    .helpCommand("help [command]", "show a command's flags")
    .enablePositionalOptions()
    .addHelpText("after", () => section("Examples:", EXAMPLES, "# "));
  configure(program);
  for (const definition of DEFINITIONS) addCommand(program, definition);
  program
    .command("completion")
    .summary("print completions for bash, zsh or fish")
    .description("Print a script that completes commands, flags and their values.")
    .addArgument(new Argument("<shell>", SHELLS.join(", ")))
    .addHelpText("after", () => section("Examples:", [["source <(normkit completion bash)", "in ~/.bashrc"]], "# "));
  return program;
}
