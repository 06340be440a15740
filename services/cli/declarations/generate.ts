import { Argument, Option, type Command } from 'commander';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { LAYOUTS } from '../../../libs/generators/substations/layouts.js';
import { limits } from '../../../libs/grid/limits.js';
import { withReaderFlags } from '../flags/reading.js';
import { seed } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withReaderFlags(program.command('generate'))
    .description(
      'write a generated grid, or for any grid substations, a storm, a point map or a day of scans',
    )
    .addArgument(
      new Argument('<kind>').choices([
        'lebanon',
        'lognormal',
        'demo',
        'feeders',
        'substations',
        'storm',
        'points',
        'scans',
      ]),
    )
    .requiredOption('--out <file>', 'its extension picks the format; - for standard output')
    .addOption(seed())
    .option(
      '--copies <n>',
      'lebanon: identical copies (default: 1)',
      whole(1, limits.lebanonCopies),
    )
    .option('--buses <n>', 'demo (default: 600), lognormal and feeders (10000)', whole(2))
    .option('--mu <x>', 'lognormal: the mean of log out-degree (default: 4)', decimal(-10, 20))
    .option('--sigma <x>', 'lognormal: its deviation (default: 1.3)', decimal(0, 10))
    .option(
      '--grid <grid>',
      'substations, storm, points and scans: the grid (default: the demo grid)',
    )
    .addOption(
      new Option('--layout <layout>', 'substations: one layout for every bus').choices(LAYOUTS),
    )
    .option(
      '--count <n>',
      'storm: events (default: 1000); scans: in the day (288)',
      whole(1, limits.stormEvents),
    )
    .option('--max-outages <n>', 'storm: the most elements out at once', whole(1))
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/generate.js')));
}
