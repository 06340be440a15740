import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withControlFlags, withLimitFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withLimitFlags(withControlFlags(withStudyFlags(program.command('security'))))
    .description('the AC power flow after each outage: overloads, voltages and load lost')
    .argument('<grid>', GRID)
    .option(
      '--include <kinds>',
      'lose each of these in turn: lines, generators, buses, faults (default without a list: lines, or faults if the grid has switches)',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').map((kind) => kind.trim())],
    )
    .option(
      '--list <file>',
      'contingencies, each lost together: JSON, CSV, xlsx, a PSS/E .con or a MATPOWER change table',
    )
    .option(
      '--threads <n>',
      'the threads to use (default: one for each core)',
      whole(1, limits.securityThreads),
    )
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/security.js')));
}
