import type { Command } from 'commander';
import { withUrlFlag } from '../flags/connecting.js';
import { GRID, withReaderFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(withReaderFlags(program.command('load')))
    .description(
      'update a running monitor to a new edition of its grid, keeping the outages in force',
    )
    .argument('<grid>', GRID)
    .option('--dry-run', 'only show the difference')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/load.js')));
}
