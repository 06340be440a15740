import type { Command } from 'commander';
import { CAPACITIES } from '../../../libs/studies/islanding/options.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { ids, oneOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('mincut'))
    .description('the fewest lines whose loss parts two sets of buses, or blacks out an area')
    .argument('<grid>', GRID)
    .addOption(ids('--from <buses>', 'the sources, such as 1,2 (default: all generation)'))
    .addOption(ids('--to <buses>', 'the sinks').makeOptionMandatory())
    .addOption(oneOf('--capacity <kind>', 'what each line counts for', CAPACITIES))
    .action(lazily(() => import('../commands/mincut.js')));
}
