import { Command } from 'commander';
import { version } from '../../libs/model/version.js';
import {
  decimal,
  whole,
  withEventFileFlags,
  withListenFlags,
  withStageFlags,
  withStudyFlags,
  withUrlFlag,
} from './flags.js';

const GRID = 'a MATPOWER case, an edge list or a native JSON file';
const EVENTS = 'JSON Lines or a JSON array; - for standard input';

/** A command's code loads only when it runs, so that a study does not wait for a web server. */
function lazily<Args extends unknown[]>(
  load: () => Promise<{ run: (...args: Args) => Promise<void> }>,
) {
  return async (...args: Args) => (await load()).run(...args);
}

export function buildProgram(): Command {
  const program = new Command('gridwarden')
    .description('A streaming contingency monitor for power grids')
    .version(version)
    .exitOverride();

  withListenFlags(program.command('serve'))
    .description('run the monitor')
    .option('--grid <grid>', `${GRID}; not needed to resume`)
    .option('--data <dir>', 'the folder of the log and checkpoints', 'gridwarden-data')
    .action(lazily(() => import('./commands/serve.js')));

  withListenFlags(program.command('demo'))
    .description('serve a generated grid with a storm playing on it')
    .option('--data <dir>', 'keep the data here, instead of in a temporary folder')
    .option('--seed <n>', 'picks the grid and the storm', whole(0), 1)
    .option('--buses <n>', 'about how many buses', whole(1), 600)
    .option('--rate <n>', 'events a second', decimal(0.01, 10_000), 1)
    .action(lazily(() => import('./commands/demo.js')));

  withUrlFlag(withEventFileFlags(program.command('send')))
    .description('send a file of events to a running monitor')
    .argument('<file>', EVENTS)
    .action(lazily(() => import('./commands/send.js')));

  withUrlFlag(program.command('watch'))
    .description("print a running monitor's alerts as they come")
    .option('--after <cursor>', 'start after this cursor, not with the alerts that stand', whole(0))
    .option('--summaries', 'print summaries too')
    .option('--json', 'print the stream messages, one a line')
    .action(lazily(() => import('./commands/watch.js')));

  withStudyFlags(program.command('analyze'))
    .description('islands, betweenness, PageRank and the N-1 loss of every bus and line')
    .argument('<grid>', GRID)
    .option('--top <n>', 'rows in each table', whole(1), 10)
    .action(lazily(() => import('./commands/analyze.js')));

  withStageFlags(withEventFileFlags(program.command('replay')))
    .description('run a file of events against a grid, and print the summary and alerts of each')
    .argument('<grid>', GRID)
    .argument('<events>', EVENTS)
    .action(lazily(() => import('./commands/replay.js')));

  return program;
}
