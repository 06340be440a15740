import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { withControlFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withControlFlags(withStudyFlags(program.command('powerflow')))
    .description('the voltages and flows of every energised island')
    .argument('<grid>', GRID)
    .option('--flat-start', 'ignore the voltages stored in the grid')
    .option('--dc', 'the linear, lossless approximation')
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/powerflow.js')));
}
