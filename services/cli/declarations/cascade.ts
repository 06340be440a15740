import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withContingencyFlags } from '../flags/contingencies.js';
import { withControlFlags, withLimitFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { ids, oneOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withContingencyFlags(withLimitFlags(withControlFlags(withStudyFlags(program.command('cascade')))))
    .description('what trips after a loss, stage by stage; without one, the costliest cascades')
    .argument('<grid>', GRID)
    .addOption(ids('--lines <ids>', 'lost at the start, with commas between them'))
    .addOption(ids('--generators <ids>', 'lost at the start'))
    .addOption(ids('--buses <ids>', 'lost at the start'))
    .addOption(ids('--loads <ids>', 'lost at the start'))
    .addOption(ids('--switches <ids>', 'opened at the start'))
    .addOption(
      oneOf('--trip <which>', 'the overloaded lines that trip in a stage', ['all', 'worst']),
    )
    .option(
      '--spare-overloaded',
      'a line overloaded at the start trips only once its loading grows',
    )
    .option('--max-stages <n>', 'stages after the initial loss', whole(0), limits.cascadeStages)
    .option(
      '--max-cascades <n>',
      'cascades that a ranking follows',
      whole(0),
      limits.rankedCascades,
    )
    .option('--max-seconds <n>', 'the time after which a ranking begins no more', whole(0))
    .option('--top <n>', 'risks or violations to list', whole(1), 20)
    .action(lazily(() => import('../commands/cascade.js')));
}
