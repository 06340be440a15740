import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { remedyLimits } from '../../../libs/grid/limits/remedies.js';
import { SEARCHES } from '../../../libs/studies/remedies/kinds.js';
import { withControlFlags, withLimitFlags } from '../flags/power-flow.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

export function declare(program: Command): void {
  const command = withStudyFlags(program.command('remedies'))
    .description('what to switch, redispatch or shed to end violations, and how to restore load')
    .argument('<grid>', GRID)
    .option('--lines <ids>', 'the lines of the contingency (default: the present state)', repeated)
    .option('--generators <ids>', 'the generators of the contingency', repeated)
    .option('--buses <ids>', 'the buses of the contingency', repeated)
    .option('--loads <ids>', 'the loads of the contingency', repeated)
    .option('--switches <ids>', 'the switches that the contingency opens', repeated)
    .option('--fault <element>', 'a fault that breakers clear: line:ID or busbar:ID')
    .option('--actions <file>', 'your own actions, as JSON: [{"name", "events"}]')
    .option('--forbid <elements>', 'what no remedy may touch, such as line:7,generator:3', repeated)
    .option('--search <kinds>', `what to search for: ${SEARCHES.join(', ')} or none (default: all)`)
    .option(
      '--budget <n>',
      'the most AC power flows to try (default: 400 to 10,000, by the size of the grid)',
      whole(1, remedyLimits.remedyPowerFlows),
    )
    .option(
      '--steps <n>',
      'the most switching steps of a restoration (default: 5)',
      whole(1, remedyLimits.restorationSteps),
    )
    .option('--top <n>', 'how many remedies to confirm and list', whole(1, 100), 5);
  withLimitFlags(withControlFlags(command)).action(lazily(() => import('../commands/remedies.js')));
}
