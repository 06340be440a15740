import { Argument, Option, type Command } from 'commander';
import { efforts, studyNames } from '../../../libs/research/reproduce/names.js';
import { seed } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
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
