import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('analyze'))
    .description('islands, betweenness, PageRank and the N-1 loss of every bus and line')
    .argument('<grid>', GRID)
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/analyze.js')));
}
