// Flags that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULT_HOST, DEFAULT_PORT, DEFAULT_URL } from '../../libs/client/address.js';
import { limits } from '../../libs/model/limits.js';
import { thresholdNames, thresholdRules } from '../../libs/model/thresholds.js';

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

export function withEventFileFlags(command: Command): Command {
  return command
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
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <n>`;
    const option = new Option(flag, description).argParser(decimal(0, maximum)).default(standard);
    command.addOption(option.helpGroup('Alert thresholds:'));
  }
  return command;
}

export function withListenFlags(command: Command): Command {
  const levels = ['debug', 'info', 'warn', 'error', 'silent'];
  return withStageFlags(command)
    .option('--host <host>', 'the address to listen on', DEFAULT_HOST)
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

export const GRID = 'a MATPOWER case, an edge list or a native JSON file';
export const EVENTS = 'JSON Lines or a JSON array; - for standard input';

/** A command's code loads only when it runs, so that a study does not wait for a web server. */
export function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: (...args: Args) => Promise<void> }>,
) {
  return async (...args: Args) => (await load()).run(...args);
}
