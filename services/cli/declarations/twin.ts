import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { schemes } from '../../../libs/generators/twin/schemes.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { SEED } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  const parallel = (option: Option) => option.helpGroup('Building in parallel:');
  withStudyFlags(program.command('twin'))
    .description("a random grid with another's statistics, and none of its ids, names or places")
    .argument('[grid]', GRID)
    .option('--out <file>', 'where to write the twin; .json keeps its labels and generators')
    .option('--label <attribute>', 'the bus attribute to keep (default: "generation")')
    .option('--unlabelled <value>', 'the label of buses that lack the attribute', labelValue)
    .option('--save-distribution <file>', 'write all that a twin is built from, as JSON')
    .addOption(
      new Option(
        '--distribution <file>',
        'build from a saved distribution, in place of a grid',
      ).conflicts(['label', 'unlabelled', 'events', 'saveDistribution']),
    )
    .option('--scale <n>', 'make it this many times as large', whole(1), 1)
    .option(...SEED)
    .option('--no-shape', 'leave the path length and transitivity to chance')
    .option('--no-attacks', 'leave the attack curves out of the report')
    .addOption(
      parallel(new Option('--parts <n>', 'build this many parts on threads, and stitch them'))
        .argParser(whole(1, limits.twinParts))
        .default(1),
    )
    .addOption(
      parallel(new Option('--scheme <name>', 'how to split (default: "divided")')).choices(schemes),
    )
    .addOption(
      parallel(new Option('--threads <n>', 'the most threads (default: one a core)')).argParser(
        whole(1, limits.twinParts),
      ),
    )
    .action(lazily(() => import('../commands/twin.js')));
}

function labelValue(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return String(Number(text)) === text ? Number(text) : text;
}
