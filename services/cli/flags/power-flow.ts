// The flags that the commands with a power flow share.
import { Option, type Command } from 'commander';

/** Each switch has both forms and no default, since a grid file may have saved one. */
export function withControlFlags(command: Command): Command {
  return command
    .option('--reactive-limits', 'hold generators within their Mvar limits')
    .option('--no-reactive-limits', 'do not, even if the grid file asks for it')
    .option('--distributed-slack', 'share the imbalance among the generators, by capacity')
    .option('--no-distributed-slack', 'do not, even if the grid file asks for it')
    .option('--remote-control', 'let generators hold remote buses (the default)')
    .option(
      '--no-remote-control',
      "hold a remote target's per-unit value at the generator's own bus",
    )
    .option('--slack <generator>', "make this generator its island's only reference");
}

/** The limits that a solution is held against. */
export function withLimitFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--rating <kind>', 'the limit after a contingency (default: permanent)').choices([
        'permanent',
        'short-term',
      ]),
    )
    .option(
      '--loading-limit <share>',
      'the loading above which a line is overloaded (default: 1)',
      Number,
    )
    .option('--default-min-vm <p.u.>', 'the lowest voltage of a bus that states none', Number)
    .option('--default-max-vm <p.u.>', 'the highest voltage of a bus that states none', Number);
}
