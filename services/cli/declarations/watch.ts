import { Option, type Command } from 'commander';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { withUrlFlag } from '../flags/connecting.js';
import { listOf } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withUrlFlag(program.command('watch'))
    .description("print a running monitor's alerts as they come")
    .option('--after <cursor>', 'start after this cursor, not with the alerts that stand', whole(0))
    .option('--kind <kinds>', 'only alerts of these kinds', listOf(String))
    .addOption(
      new Option('--severity <level>', 'only this or worse').choices([
        'info',
        'warning',
        'critical',
      ]),
    )
    .option('--area <areas>', 'only in these areas', listOf(decimal(0)))
    .option('--bus <ids>', 'only about these buses', listOf(String))
    .option('--line <ids>', 'or these lines', listOf(String))
    .option('--generator <ids>', 'or these generators', listOf(String))
    .option('--load <ids>', 'or these loads', listOf(String))
    .option('--switch <ids>', 'or these switches', listOf(String))
    .option('--summaries', 'print summaries too')
    .option('--json', 'print the stream messages, one a line')
    .action(lazily(() => import('../commands/watch.js')));
}
