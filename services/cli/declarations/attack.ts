import type { Command } from 'commander';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { DEFAULT_TOP } from '../../../libs/research/attack/strategies.js';
import { withAttackFlags } from '../flags/attack.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withAttackFlags(program.command('attack'))
    .description('remove buses one at a time, and follow the loss of connectivity')
    .option('--top <n>', 'steps to list', whole(0), DEFAULT_TOP)
    .option('--runs <n>', 'random orders to average', whole(1, limits.attackRuns))
    .option('--stop-after <n>', 'stop after this many removals', whole(1))
    .option('--stop-at-loss <share>', 'stop at this loss, such as 0.9', decimal(0, 1))
    .option('--csv <file>', 'write every step as CSV; - for standard output')
    .option('--emit-events <file>', 'write every step as an outage event; - for standard output')
    .action(lazily(() => import('../commands/attack.js')));
}
