import type { Command } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('faults'))
    .description('the breakers that clear a fault on each busbar and line, and the load lost')
    .argument('<grid>', GRID)
    .option('--breaker-failure', 'also with each of those breakers failing to open')
    .option('--top <n>', 'how many of the worst the table lists; JSON has all', whole(1), 20)
    .action(lazily(() => import('../commands/faults.js')));
}
