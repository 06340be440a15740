import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withUrlFlag } from '../flags/connecting.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(program.command('rejections'))
    .description('list the events and values that a running monitor has rejected, newest first')
    .option('--limit <n>', 'the most to list', whole(1, limits.listedRejections), 100)
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/rejections.js')));
}
