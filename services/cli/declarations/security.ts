import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withContingencyFlags } from '../flags/contingencies.js';
import { withControlFlags, withLimitFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withLimitFlags(
    withControlFlags(withContingencyFlags(withStudyFlags(program.command('security')))),
  )
    .description('the AC power flow after each outage: overloads, voltages and load lost')
    .argument('<grid>', GRID)
    .option(
      '--threads <n>',
      'the threads to use (default: one for each core)',
      whole(1, limits.securityThreads),
    )
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/security.js')));
}
