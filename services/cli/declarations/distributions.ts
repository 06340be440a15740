import type { Command } from 'commander';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('distributions'))
    .description('buses by degree, and islands by size')
    .argument('<grid>', GRID)
    .action(lazily(() => import('../commands/distributions.js')));
}
