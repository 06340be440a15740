import type { Command } from 'commander';

/** Which contingencies a study takes. */
export function withContingencyFlags(command: Command): Command {
  return command
    .option(
      '--include <kinds>',
      'lose each of these in turn: lines, generators, buses, faults (default without a list: lines, or faults if the grid has switches)',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').map((kind) => kind.trim())],
    )
    .option(
      '--list <file>',
      'contingencies, each lost together: JSON, CSV, xlsx, a PSS/E .con or a MATPOWER change table',
    );
}
