import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('islands'))
    .description('list the islands, by graph search or by Boolean matrix squaring')
    .argument('<grid>', GRID)
    .addOption(
      new Option('--method <name>', 'how to find them')
        .choices(['search', 'matrix'])
        .default('search'),
    )
    .option('--check', 'run both methods, and fail if they differ')
    .option('--top <n>', 'rows in the table', whole(1), 10)
    .action(lazily(() => import('../commands/islands.js')));
}
