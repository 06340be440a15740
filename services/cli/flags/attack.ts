import { Option, type Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { strategies } from '../../../libs/research/attack/strategies.js';
import { GRID, withStudyFlags } from './reading.js';
import { seed } from './values.js';

const threads = () =>
  new Option('--threads <n>', 'the most threads to use (default: one for each core)').argParser(
    whole(1, limits.attackThreads),
  );

export function withAttackFlags(command: Command): Command {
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
