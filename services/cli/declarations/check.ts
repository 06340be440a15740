import type { Command } from 'commander';
import { GRID, withReaderFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withReaderFlags(program.command('check'))
    .description('what a grid file gives: what is left out, looks wrong or cannot be monitored')
    .argument('<grid>', GRID)
    .option('--json', 'print JSON')
    .option('--strict', 'exit with 2 if anything looks wrong')
    .action(lazily(() => import('../commands/check.js')));
}
