import type { Command } from 'commander';
import { withUrlFlag } from '../flags/connecting.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(program.command('backup'))
    .description('copy the whole of a running monitor into one file')
    .argument('<file>', 'such as monitor.backup.gz')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/backup.js')));
}
