import { Option, type Command } from 'commander';
import { limits } from '../../../libs/grid/limits.js';
import {
  CAPACITIES,
  ELEMENTS,
  RANKINGS,
  WEIGHTS,
} from '../../../libs/studies/islanding/options.js';
import { GRID, lazily, whole, withStudyFlags } from '../flags/shared.js';

const RANKING_FLAGS = ['depth', 'top', 'rankBy', 'elements'];

const oneOf = (flag: string, description: string, choices: readonly string[]) =>
  new Option(flag, description).choices(choices).default(choices[0]);

const ids = (flag: string, description: string) =>
  new Option(flag, description).argParser((text, earlier: string[] = []) => [...earlier, text]);

export function declare(program: Command): void {
  const contingencies = withStudyFlags(program.command('contingencies'))
    .description('every bus, and every set of up to three lines, whose loss splits the grid')
    .argument('<grid>', GRID)
    .option('--depth <n>', 'the most lines in a set: 1, 2 or 3', whole(1, 3), 2)
    .option('--top <n>', 'how many of the worst to list', whole(1, limits.rankedContingencies), 10)
    .addOption(oneOf('--rank-by <measure>', 'the other measure breaks ties', RANKINGS))
    .addOption(oneOf('--elements <kind>', 'which contingencies to rank', ELEMENTS))
    .action(lazily(() => import('../commands/contingencies.js')));
  for (const option of [
    new Option('--list <file>', 'evaluate this JSON list of {name, lines, buses, generators}'),
    ids('--lines <ids>', 'evaluate the loss of these lines together, such as 7,9'),
    ids('--buses <ids>', 'and of these buses'),
    ids('--generators <ids>', 'and of these generators'),
  ]) {
    contingencies.addOption(option.conflicts(RANKING_FLAGS).helpGroup('Your own contingencies:'));
  }

  withStudyFlags(program.command('mincut'))
    .description('the fewest lines whose loss parts two sets of buses, or blacks out an area')
    .argument('<grid>', GRID)
    .addOption(ids('--from <buses>', 'the sources, such as 1,2 (default: all generation)'))
    .addOption(ids('--to <buses>', 'the sinks').makeOptionMandatory())
    .addOption(oneOf('--capacity <kind>', 'what each line counts for', CAPACITIES))
    .action(lazily(() => import('../commands/mincut.js')));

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
