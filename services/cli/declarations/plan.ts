import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withContingencyFlags } from '../flags/contingencies.js';
import { withControlFlags, withLimitFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withContingencyFlags(withLimitFlags(withControlFlags(withStudyFlags(program.command('plan')))))
    .description('N-1 in each period of an outage schedule, and the outages that conflict')
    .argument('<grid>', GRID)
    .argument('<schedule>', 'outages in any form of an outage log; - for standard input')
    .option('--max-states <n>', 'states to study with N-1', whole(0), limits.planStates)
    .option('--max-seconds <n>', 'the time after which no more states are begun', whole(0))
    .option('--top <n>', 'risks of each period in the JSON', whole(1), 20)
    .action(lazily(() => import('../commands/plan.js')));
}
