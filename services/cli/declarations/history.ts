import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { withUrlFlag } from '../flags/connecting.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(program.command('history'))
    .description('the summary and the alerts of a running monitor at a past moment')
    .option('--seq <n>', 'after this event', whole(0))
    .option('--time <time>', 'at this time, such as 2026-03-01T10:15:00Z')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/history.js')));
}
