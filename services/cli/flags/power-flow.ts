// The flags that `powerflow` and `security` share.
import type { Command } from 'commander';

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
