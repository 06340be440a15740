import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('security'))
    .description('the AC power flow after each outage: overloads, voltages and load lost')
    .argument('<grid>', GRID)
    .option(
      '--include <kinds>',
      'lose each of these in turn: lines, generators, buses (default: lines, unless there is a list)',
      (text, earlier: string[] = []) => [...earlier, ...text.split(',').map((kind) => kind.trim())],
    )
    .option('--list <file>', 'a JSON list of {name, lines, buses, generators}, each lost together')
    .option(
      '--threads <n>',
      'the threads to use (default: one for each core)',
      whole(1, limits.securityThreads),
    )
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/security.js')));
}
