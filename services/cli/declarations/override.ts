import type { Command } from 'commander';
import { withUrlFlag } from '../flags/connecting.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(program.command('override'))
    .description('set a point of a running monitor by hand, on the record, or release it')
    .argument('<point>')
    .argument('[value]', "open, closed, or a number in the attribute's own unit")
    .option('--release', 'follow the feed again')
    .option('--by <name>', 'who does it')
    .option('--reason <text>', 'and why')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/override.js')));
}
