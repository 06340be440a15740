import type { Command } from 'commander';
import {
  EVENTS,
  GRID,
  lazily,
  whole,
  withEventFileFlags,
  withStageFlags,
  withStudyFlags,
  withUrlFlag,
} from '../flags.js';

export function declare(program: Command): void {
  withUrlFlag(withEventFileFlags(program.command('send')))
    .description('send a file of events to a running monitor')
    .argument('<file>', EVENTS)
    .action(lazily(() => import('../commands/send.js')));

  withUrlFlag(program.command('watch'))
    .description("print a running monitor's alerts as they come")
    .option('--after <cursor>', 'start after this cursor, not with the alerts that stand', whole(0))
    .option('--summaries', 'print summaries too')
    .option('--json', 'print the stream messages, one a line')
    .action(lazily(() => import('../commands/watch.js')));

  withStudyFlags(program.command('analyze'))
    .description('islands, betweenness, PageRank and the N-1 loss of every bus and line')
    .argument('<grid>', GRID)
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/analyze.js')));

  withStageFlags(withEventFileFlags(program.command('replay')))
    .description('run a file of events against a grid, and print the summary and alerts of each')
    .argument('<grid>', GRID)
    .argument('<events>', EVENTS)
    .action(lazily(() => import('../commands/replay.js')));
}
