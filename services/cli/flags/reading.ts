// Flags of the commands that read files.
import { Option, type Command } from 'commander';

export const GRID = 'a grid file (CGMES, RAW, MATPOWER, JSON, CSV, xlsx, …) or a folder of them';
export const EVENTS = 'JSON Lines, a JSON array or CSV; - for standard input';

/** The flags of `ReadOptions`. A command that has them already is left as it is. */
export function withReaderFlags(command: Command): Command {
  if (command.options.some(({ long }) => long === '--column')) return command;
  const options = [
    new Option(
      '--column <field=header>',
      'read a field from this column; may be repeated',
    ).argParser((mapping, earlier: string[] = []) => [...earlier, mapping]),
    new Option('--sheet <name>', 'read only this worksheet'),
    new Option('--encoding <name>', 'of text that is not Unicode, such as windows-1250'),
    new Option('--decimal <mark>', 'the decimal mark in tables').choices(['point', 'comma']),
    new Option('--date-order <order>', 'of dates such as 03/04/2026').choices([
      'dmy',
      'mdy',
      'ymd',
    ]),
    new Option('--time-zone <zone>', 'of times without one, such as UTC or Europe/Paris'),
    new Option('--substations', 'read switches and nodes even where that changes ids or results'),
    new Option('--snapshot <name>', 'of a PyPSA network, by name or number; the first by default'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Reading files:'));
  return command;
}

export function withEventFileFlags(command: Command): Command {
  return withReaderFlags(command)
    .option('--json', 'print JSON')
    .option('--strict', 'exit with 2 if any event is rejected');
}

export function withStudyFlags(command: Command): Command {
  return withEventFileFlags(command.option('--events <file>', 'apply these events first'));
}
