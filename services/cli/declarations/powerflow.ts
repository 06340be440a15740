import { Option, type Command } from 'commander';
import { limits } from '../../../libs/grid/limits.js';
import { GRID, lazily, whole, withStudyFlags } from '../flags/shared.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('powerflow'))
    .description('the voltages and flows of every energised island')
    .argument('<grid>', GRID)
    .option('--flat-start', 'ignore the voltages stored in the grid')
    .option('--dc', 'the linear, lossless approximation')
    .addOption(
      new Option('--reactive-limits', 'hold generators within their Mvar limits').conflicts('dc'),
    )
    .option('--distributed-slack', 'share the imbalance among the generators, by capacity')
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/powerflow.js')));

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
