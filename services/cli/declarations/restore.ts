import type { Command } from 'commander';
import { withStorageFlags } from '../flags/storage.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStorageFlags(program.command('restore').option('--json', 'print JSON'))
    .description('make a new folder or cluster from a backup')
    .argument('<file>', 'from gridwarden backup')
    .action(lazily(() => import('../commands/restore.js')));
}
