import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('powerflow'))
    .description('the voltages and flows of every energised island')
    .argument('<grid>', GRID)
    .option('--flat-start', 'ignore the voltages stored in the grid')
    .option('--dc', 'the linear, lossless approximation')
    .addOption(
      new Option('--reactive-limits', 'hold generators within their Mvar limits').conflicts('dc'),
    )
    .option('--distributed-slack', 'share the imbalance among the generators, by capacity')
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/powerflow.js')));
}
