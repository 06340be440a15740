import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { withStretchFlags } from '../flags/connecting.js';
import { EVENTS, GRID, withEventFileFlags } from '../flags/reading.js';
import { withStageFlags } from '../flags/serving.js';
import { listOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStretchFlags(withStageFlags(withEventFileFlags(program.command('replay'))))
    .description(
      "print the summary and alerts of each event, from two files or a running monitor's log",
    )
    .argument('[grid]', GRID)
    .argument('[events]', EVENTS)
    .option('--points <file>', 'the point map, for telemetry')
    .option(
      '--without <seqs>',
      'leave out these events, and show the differences',
      listOf(whole(1)),
    )
    .option('--without-id <ids>', 'the same, by event id', listOf(String))
    .option('--add <file>', 'add these events, and show the differences')
    .option('--add-after <seq>', 'where to add them; at the start if absent', whole(0))
    .action(lazily(() => import('../commands/replay.js')));
}
