/** Shell completions, generated from the command's definition. */
import type { Command } from "commander";
import { readKeyword } from "../core/options/values";
import type { Flag } from "./flags/shared";
import { defineProgram, flagsOf, SHELLS } from "./program";

const namesOf = ({ short, long }: Flag): string[] => [short, long].filter((name) => name !== undefined);
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const wordsAfter = (command: Command): readonly string[] | undefined =>
  command.name() === "completion" ? SHELLS : undefined;

function bash(program: Command): string {
  const commandCase = (command: Command): string => {
    const values = flagsOf(command)
      .filter((flag) => flag.required)
      .map((flag) => {
        const { completion = [] } = flag;
        const action =
          completion === "file" ? "return" : `words=${quoted(completion.join(" "))}; compopt +o default 2>/dev/null`;
        return `        ${namesOf(flag).join("|")}) ${action} ;;`;
      });
    const flags = quoted(flagsOf(command).flatMap(namesOf).join(" "));
    const rest = wordsAfter(command) ? `words=${quoted(SHELLS.join(" "))}` : "return";
    return [
      `    ${command.name()})`,
      "      case $previous in",
      ...values,
      `        *) if [[ $current == -* ]]; then words=${flags}; else ${rest}; fi ;;`,
      "      esac ;;",
    ].join("\n");
  };
  const commands = program.commands.map((command) => command.name());
  return `_normkit() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} words
  # Bash splits --flag=value into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  COMPREPLY=()
  case \${COMP_WORDS[COMP_CWORD > 1 ? 1 : 0]} in
${program.commands.map(commandCase).join("\n")}
    *) words=${quoted([...commands, "help", ...flagsOf(program).flatMap(namesOf)].join(" "))} ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _normkit normkit
`;
}

function zsh(program: Command): string {
  const specs = (command: Command): string[] =>
    flagsOf(command).flatMap((flag) => {
      const { completion } = flag;
      const action = completion === "file" ? "_files" : completion ? `(${completion.join(" ")})` : " ";
      const value = flag.required ? `:${/<(.*)>/.exec(flag.flags)?.[1]}:${action}` : "";
      const description = flag.description.replace(/[[\]:]/g, "\\$&");
      return namesOf(flag).map((name) =>
        quoted(`*${name}${!flag.required ? "" : name === flag.long ? "=" : "+"}[${description}]${value}`),
      );
    });
  const commandCase = (command: Command): string => {
    const rest = quoted(wordsAfter(command) ? `1:shell:(${SHELLS.join(" ")})` : "*:file:_files");
    return `    ${command.name()})\n      _arguments -s \\\n${[...specs(command), rest].map((spec) => `        ${spec}`).join(" \\\n")} ;;`;
  };
  const commands = program.commands.map((command) => quoted(`${command.name()}:${command.summary()}`));
  return `#compdef normkit
_normkit() {
  if (( CURRENT == 2 )); then
    local -a commands=(${commands.join(" ")})
    _describe command commands
    return
  fi
  shift words
  (( CURRENT-- ))
  case $words[1] in
${program.commands.map(commandCase).join("\n")}
  esac
}
if [[ $funcstack[1] == _normkit ]]; then _normkit "$@"; else compdef _normkit normkit; fi
`;
}

function fish(program: Command): string {
  const lines = program.commands.flatMap((command) => {
    const within = `complete -c normkit -n '__fish_seen_subcommand_from ${command.name()}'`;
    const flags = flagsOf(command).map(({ short, long = "", required, completion, description }) => {
      const value = !required
        ? ""
        : completion === "file"
          ? " -r -F"
          : ` -x${completion ? ` -a ${quoted(completion.join(" "))}` : ""}`;
      return `${within}${short ? ` -s ${short.slice(1)}` : ""} -l ${long.slice(2)}${value} -d ${quoted(description)}`;
    });
    return [
      `complete -c normkit -n __fish_use_subcommand -f -a ${command.name()} -d ${quoted(command.summary())}`,
      ...(wordsAfter(command) ? [`${within} -f -a ${quoted(SHELLS.join(" "))}`] : []),
      ...flags,
    ];
  });
  return `${lines.join("\n")}\n`;
}

export function completionScript(shell: string): string {
  return { bash, zsh, fish }[readKeyword("the shell", shell, SHELLS)](defineProgram());
}
