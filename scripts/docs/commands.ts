import type { Argument, Command, Option } from 'commander';
import { buildProgram } from '../../services/cli/program.js';
import { code, codes, entry, groupBy } from './markdown.js';

/** A flag that this many commands take is described once, apart from them. */
const SHARED_FROM = 3;

interface Flag {
  option: Option;
  takers: Command[];
}

const namesOf = (commands: readonly Command[]) => commands.map((command) => command.name());

function describeFlag({ flags, description, defaultValue, argChoices, envVar }: Option): string {
  const form = flags.replace(
    /<(.*)>/,
    (_, value: string) => argChoices?.join('|') ?? value.toUpperCase(),
  );
  const shown = (defaultValue as string | number | boolean | undefined)?.toString();
  const defaults = [envVar && code(`$${envVar}`), shown].filter(Boolean);
  const fallback = defaults.length > 0 ? ` (default: ${defaults.join(', else ')})` : '';
  return entry(code(form), description + fallback);
}

function flagsOf(commands: readonly Command[]): Flag[] {
  const uses = commands.flatMap((command) =>
    command.options.filter(({ hidden }) => !hidden).map((option) => ({ command, option })),
  );
  return groupBy(uses, ({ option }) => describeFlag(option)).map((same) => ({
    option: same[0].option,
    takers: same.map(({ command }) => command),
  }));
}

function usageOf(argument: Argument): string {
  const choices = argument.argChoices?.filter((choice) => Number.isNaN(Number(choice)));
  const name = choices?.join('|') ?? argument.name().toUpperCase();
  return argument.required ? name : `[${name}]`;
}

function describeCommand(command: Command, flags: Flag[]): string {
  const usage = [command.name(), ...command.registeredArguments.map(usageOf)].join(' ');
  const own = flags.filter(({ takers }) => takers[0] === command);
  const borrowed = flags.filter(({ takers }) => takers.indexOf(command) > 0);
  return [
    `### ${command.name()}\n`,
    `${code(usage)}: ${command.description()}.\n`,
    ...own.map(({ option }) => describeFlag(option)),
    ...groupBy(borrowed, ({ takers }) => takers[0].name()).map((same) =>
      entry(
        codes(same.map(({ option }) => option.long!)),
        `as for ${code(same[0].takers[0].name())}`,
      ),
    ),
  ].join('\n');
}

/** Each command with the flags that are its own. */
export function commandList(): string {
  const { commands } = buildProgram();
  const flags = flagsOf(commands).filter(({ takers }) => takers.length < SHARED_FROM);
  return commands.map((command) => describeCommand(command, flags)).join('\n\n');
}

/** The other flags, under the commands that take them. */
export function sharedFlagList(): string {
  const { commands } = buildProgram();
  const flags = flagsOf(commands).filter(({ takers }) => takers.length >= SHARED_FROM);
  return groupBy(flags, ({ takers }) => namesOf(takers).join())
    .map((same) => {
      const [{ takers }] = same;
      const others = commands.filter((command) => !takers.includes(command));
      const title =
        others.length < takers.length
          ? `All but ${codes(namesOf(others))}`
          : codes(namesOf(takers));
      return [`${title}:\n`, ...same.map(({ option }) => describeFlag(option))].join('\n');
    })
    .join('\n\n');
}
