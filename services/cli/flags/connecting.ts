// Flags of the commands that call a running monitor.
import { Option, type Command } from 'commander';
import { DEFAULT_URL } from '../../../libs/client/address.js';
import { whole } from '../../../libs/formats/number-flags.js';

export function withUrlFlag(command: Command): Command {
  return command.addOption(
    new Option('--url <url>', 'the monitor').env('GRIDWARDEN_URL').default(DEFAULT_URL),
  );
}

export function withStretchFlags(command: Command): Command {
  return withUrlFlag(command)
    .option('--from <seq>', "start from the monitor's state at this seq", whole(0))
    .option('--to <seq>', 'end with this event', whole(0));
}
