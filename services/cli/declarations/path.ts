import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { WEIGHTS } from '../../../libs/studies/islanding/options.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { oneOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('path'))
    .description('a shortest path, the supply path of a bus, or its neighbourhood')
    .argument('<grid>', GRID)
    .requiredOption('--from <bus>', 'where to start')
    .option('--to <bus>', 'where to end (default: the nearest generator)')
    .addOption(oneOf('--weight <measure>', 'what makes a path short', WEIGHTS))
    .addOption(
      new Option('--hops <k>', 'list the buses within k hops instead')
        .argParser(whole(0))
        .conflicts(['to', 'weight']),
    )
    .action(lazily(() => import('../commands/path.js')));
}
