import type { Command } from 'commander';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withAttackFlags } from '../flags/attack.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withAttackFlags(program.command('correlate'))
    .description('how the buses that an attack removes cluster in space: C(r) and its exponent')
    .option('--loss <share>', 'the loss at which the attack stops', decimal(0, 1), 0.9)
    .option('--bins <n>', 'distance bins', whole(1, limits.correlationBins), 20)
    .option('--min-distance <r>', 'in km, or in the unit of x and y', decimal(0))
    .option('--max-distance <r>', 'in the same unit', decimal(0))
    .option('--exact', 'use every bus in every bin, however large the grid')
    .action(lazily(() => import('../commands/correlate.js')));
}
