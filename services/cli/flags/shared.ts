// Flags that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, DEFAULT_URL } from '../../../libs/client/address.js';
import { limits } from '../../../libs/grid/limits.js';
import { thresholdNames, thresholdRules } from '../../../libs/alerts/thresholds.js';

type Parser = (text: string) => number;

function inRange(
  what: string,
  accepts: (value: number) => boolean,
  low: number,
  high: number,
): Parser {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (accepts(value) && value >= low && value <= high) return value;
    const range = high === Infinity ? `${low} up` : `${low} to ${high}`;
    throw new InvalidArgumentError(`It must be ${what} from ${range}.`);
  };
}

export const whole = (low: number, high = Infinity): Parser =>
  inRange('a whole number', Number.isSafeInteger, low, high);

export const decimal = (low: number, high = Infinity): Parser =>
  inRange('a number', Number.isFinite, low, high);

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

export function withStageFlags(command: Command): Command {
  command.option(
    '--partitions <n>',
    'how many shards share the regions',
    whole(1, limits.partitions),
  );
  for (const name of thresholdNames) {
    const { description, maximum, standard } = thresholdRules[name];
    const flag = `--${name.replace(/[A-Z]/g, (payload) => `-${payload.toLowerCase()}`)} <n>`;
    const option = new Option(flag, description).argParser(decimal(0, maximum)).default(standard);
    command.addOption(option.helpGroup('Alert thresholds:'));
  }
  return command;
}

export function withListenFlags(command: Command): Command {
  const levels = ['debug', 'info', 'warn', 'error', 'silent'];
  return withStageFlags(withReaderFlags(command))
    .option('--host <host>', 'the address to listen on', DEFAULT_HOST)
    .addOption(
      new Option('--config <file>', 'tokens, host names and allowed webhooks').env(
        'GRIDWARDEN_CONFIG',
      ),
    )
    .option('--port <n>', 'the port; 0 takes any free one', whole(0, 65535), DEFAULT_PORT)
    .addOption(
      new Option('--log-level <level>', 'of the log on standard error')
        .choices(levels)
        .default('info'),
    );
}

export function withUrlFlag(command: Command): Command {
  return command.addOption(
    new Option('--url <url>', 'the monitor').env('GRIDWARDEN_URL').default(DEFAULT_URL),
  );
}

export const GRID =
  'a grid file (MATPOWER, RAW, JSON, CSV, xlsx, GraphML, …) or a folder of tables';
export const EVENTS = 'JSON Lines, a JSON array or CSV; - for standard input';

/** A command's code loads only when it runs, so that a study does not wait for a web server. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: (...args: Args) => Promise<void> }>,
): (...args: Args) => Promise<void> {
  return async (...args: Args) => (await load()).run(...args);
}
