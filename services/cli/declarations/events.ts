import { Option, type Command } from 'commander';
import {
  decimal,
  EVENTS,
  GRID,
  lazily,
  whole,
  withEventFileFlags,
  withReaderFlags,
  withStageFlags,
  withStudyFlags,
  withUrlFlag,
} from '../flags/shared.js';

export function declare(program: Command): void {
  withUrlFlag(withEventFileFlags(program.command('send')))
    .description('send a file of events to a running monitor')
    .argument('<file>', EVENTS)
    .addOption(
      new Option('--rate <n>', 'events a second').argParser(decimal(0.001)).conflicts('speed'),
    )
    .option(
      '--speed <n>',
      "keep the gaps between the events' times, this many times faster",
      decimal(0.001),
    )
    .action(lazily(() => import('../commands/send.js')));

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
    .option('--summaries', 'print summaries too')
    .option('--json', 'print the stream messages, one a line')
    .action(lazily(() => import('../commands/watch.js')));

  withStudyFlags(program.command('analyze'))
    .description('islands, betweenness, PageRank and the N-1 loss of every bus and line')
    .argument('<grid>', GRID)
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('../commands/analyze.js')));

  withStretchFlags(withStageFlags(withEventFileFlags(program.command('replay'))))
    .description(
      "print the summary and alerts of each event, from two files or a running monitor's log",
    )
    .argument('[grid]', GRID)
    .argument('[events]', EVENTS)
    .option(
      '--without <seqs>',
      'leave out these events, and show the differences',
      listOf(whole(1)),
    )
    .option('--without-id <ids>', 'the same, by event id', listOf(String))
    .option('--add <file>', 'add these events, and show the differences')
    .option('--add-after <seq>', 'where to add them; at the start if absent', whole(0))
    .action(lazily(() => import('../commands/replay.js')));

  withUrlFlag(program.command('history'))
    .description('the summary and the alerts of a running monitor at a past moment')
    .option('--seq <n>', 'after this event', whole(0))
    .option('--time <time>', 'at this time, such as 2026-03-01T10:15:00Z')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/history.js')));

  withStretchFlags(program.command('export'))
    .description("write a stretch of a running monitor's log, with its starting grid")
    .option('--out <dir>', 'the folder for grid.json and events.jsonl', 'gridwarden-export')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/export.js')));

  withUrlFlag(withReaderFlags(program.command('load')))
    .description(
      'update a running monitor to a new edition of its grid, keeping the outages in force',
    )
    .argument('<grid>', GRID)
    .option('--dry-run', 'only show the difference')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/load.js')));
}

function withStretchFlags(command: Command): Command {
  return withUrlFlag(command)
    .option('--from <seq>', "start from the monitor's state at this seq", whole(0))
    .option('--to <seq>', 'end with this event', whole(0));
}

/** Takes values with commas between them, and the flag more than once. */
function listOf<T>(parse: (text: string) => T) {
  return (text: string, earlier: T[] = []) => [
    ...earlier,
    ...text.split(',').map((item) => parse(item)),
  ];
}
