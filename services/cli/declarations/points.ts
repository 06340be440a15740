import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withUrlFlag } from '../flags/connecting.js';
import { withReaderFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(withReaderFlags(program.command('points')))
    .description("show a running monitor's feed and its doubtful points, or replace its point map")
    .argument('[map]', 'a table to take as the new point map')
    .option('--all', 'list good points too')
    .option('--element <id>', 'list the points of this element')
    .option('--limit <n>', 'the most to list', whole(1, limits.listedPoints), 100)
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/points.js')));
}
