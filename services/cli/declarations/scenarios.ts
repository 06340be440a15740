import { Argument, Option, type Command } from 'commander';
import { limits } from '../../../libs/grid/limits.js';
import { DEFAULT_TOP, strategies } from '../../../libs/research/attack/strategies.js';
import { LARGEST_SEED } from '../../../libs/graph/random/random.js';
import { efforts, studyNames } from '../../../libs/research/reproduce/names.js';
import { decimal, GRID, lazily, whole, withReaderFlags, withStudyFlags } from '../flags/shared.js';

const seed = () =>
  new Option('--seed <n>', 'of the random numbers').argParser(whole(0, LARGEST_SEED)).default(1);

const threads = () =>
  new Option('--threads <n>', 'the most threads to use (default: one for each core)').argParser(
    whole(1, limits.attackThreads),
  );

function withAttackFlags(command: Command): Command {
  return withStudyFlags(command)
    .argument('<grid>', GRID)
    .addOption(
      new Option('--strategy <name>', 'the order of removal')
        .choices(strategies)
        .default('cascading'),
    )
    .addOption(seed())
    .option('--count-self', 'count n² for an island of n buses, not n(n−1)')
    .addOption(threads());
}

export function declare(program: Command): void {
  withAttackFlags(program.command('attack'))
    .description('remove buses one at a time, and follow the loss of connectivity')
    .option('--top <n>', 'steps to list', whole(0), DEFAULT_TOP)
    .option('--runs <n>', 'random orders to average', whole(1, limits.attackRuns))
    .option('--stop-after <n>', 'stop after this many removals', whole(1))
    .option('--stop-at-loss <share>', 'stop at this loss, such as 0.9', decimal(0, 1))
    .option('--csv <file>', 'write every step as CSV; - for standard output')
    .option('--emit-events <file>', 'write every step as an outage event; - for standard output')
    .action(lazily(() => import('../commands/attack.js')));

  withAttackFlags(program.command('correlate'))
    .description('how the buses that an attack removes cluster in space: C(r) and its exponent')
    .option('--loss <share>', 'the loss at which the attack stops', decimal(0, 1), 0.9)
    .option('--bins <n>', 'distance bins', whole(1, limits.correlationBins), 20)
    .option('--min-distance <r>', 'in km, or in the unit of x and y', decimal(0))
    .option('--max-distance <r>', 'in the same unit', decimal(0))
    .option('--exact', 'use every bus in every bin, however large the grid')
    .action(lazily(() => import('../commands/correlate.js')));

  withStudyFlags(program.command('islands'))
    .description('list the islands, by graph search or by Boolean matrix squaring')
    .argument('<grid>', GRID)
    .addOption(
      new Option('--method <name>', 'how to find them')
        .choices(['search', 'matrix'])
        .default('search'),
    )
    .option('--check', 'run both methods, and fail if they differ')
    .option('--top <n>', 'rows in the table', whole(1), 10)
    .action(lazily(() => import('../commands/islands.js')));

  withStudyFlags(program.command('distributions'))
    .description('buses by degree, and islands by size')
    .argument('<grid>', GRID)
    .action(lazily(() => import('../commands/distributions.js')));

  withReaderFlags(program.command('generate'))
    .description('write a generated grid, or a storm of events for any grid')
    .addArgument(
      new Argument('<kind>').choices(['lebanon', 'lognormal', 'demo', 'feeders', 'storm']),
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
    .option('--grid <grid>', 'storm: the grid that it strikes (default: the demo grid)')
    .option('--count <n>', 'storm: events (default: 1000)', whole(1, limits.stormEvents))
    .option('--max-outages <n>', 'storm: the most elements out at once', whole(1))
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/generate.js')));

  const studies = ['all', ...studyNames.flatMap((name, k) => [`${k + 1}`, name])];
  program
    .command('reproduce')
    .description('re-run the published studies, and write a report with each figure beside theirs')
    .addArgument(new Argument('[study]', 'by number or name').choices(studies).default('all'))
    .option('--out <file>', 'the HTML report; the JSON goes beside it', 'reproduce.html')
    .option('--cases <folder>', 'the MATPOWER cases, for study 2')
    .option('--blogs <file>', 'polblogs.gml, for study 4')
    .option('--grid <grid>', 'a real grid with coordinates, for the correlation of study 1')
    .addOption(
      new Option('--effort <level>', 'how many of the long rows to run')
        .choices(efforts)
        .default('standard'),
    )
    .addOption(seed())
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/reproduce.js')));
}
