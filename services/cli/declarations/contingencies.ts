import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { ELEMENTS, RANKINGS } from '../../../libs/studies/islanding/options.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { ids, oneOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

const RANKING_FLAGS = ['depth', 'top', 'rankBy', 'elements'];

export function declare(program: Command): void {
  const contingencies = withStudyFlags(program.command('contingencies'))
    .description('every bus, and every set of up to three lines, whose loss splits the grid')
    .argument('<grid>', GRID)
    .option('--depth <n>', 'the most lines in a set: 1, 2 or 3', whole(1, 3), 2)
    .option('--top <n>', 'how many of the worst to list', whole(1, limits.rankedContingencies), 10)
    .addOption(oneOf('--rank-by <measure>', 'the other measure breaks ties', RANKINGS))
    .addOption(oneOf('--elements <kind>', 'which contingencies to rank', ELEMENTS))
    .action(lazily(() => import('../commands/contingencies.js')));
  for (const option of [
    new Option(
      '--list <file>',
      'contingencies, each lost together: JSON, CSV, xlsx, a PSS/E .con or a MATPOWER change table',
    ),
    ids('--lines <ids>', 'evaluate the loss of these lines together, such as 7,9'),
    ids('--buses <ids>', 'and of these buses'),
    ids('--generators <ids>', 'and of these generators'),
  ]) {
    contingencies.addOption(option.conflicts(RANKING_FLAGS).helpGroup('Your own contingencies:'));
  }
}
