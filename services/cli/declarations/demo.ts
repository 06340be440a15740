import type { Command } from 'commander';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { withListenFlags } from '../flags/serving.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withListenFlags(program.command('demo'))
    .description('serve a generated grid with a storm playing on it')
    .option('--data <dir>', 'keep the data here, instead of in a temporary folder')
    .option('--seed <n>', 'picks the grid and the storm', whole(0), 1)
    .option('--buses <n>', 'about how many buses', whole(1), 600)
    .option('--plain-buses', 'plain buses, without busbars and breakers')
    .option('--rate <n>', 'events a second', decimal(0.01, 10_000), 1)
    .action(lazily(() => import('../commands/demo.js')));
}
