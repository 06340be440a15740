import { Option, type Command } from 'commander';
import { decimal, GRID, lazily, whole, withListenFlags } from '../flags/shared.js';

export function declare(program: Command): void {
  withListenFlags(program.command('serve'))
    .description('run the monitor')
    .option('--grid <grid>', `${GRID}; not needed to resume`)
    .option('--data <dir>', 'the folder of the log and checkpoints', 'gridwarden-data')
    .optionsGroup('As a cluster:')
    .option('--kafka <host:port>', 'Kafka brokers, with commas between')
    .option('--redis <url>', 'Redis, for the checkpoints')
    .option('--name <name>', 'of the monitor; producers write to NAME.events', 'gridwarden')
    .addOption(
      new Option('--role <role>', 'what this process does')
        .choices(['all', 'router', 'shard', 'alerter', 'gateway'])
        .default('all'),
    )
    .option('--trim', 'delete checkpointed commands and results; a lost Redis is then final')
    .action(lazily(() => import('../commands/serve.js')));

  withListenFlags(program.command('demo'))
    .description('serve a generated grid with a storm playing on it')
    .option('--data <dir>', 'keep the data here, instead of in a temporary folder')
    .option('--seed <n>', 'picks the grid and the storm', whole(0), 1)
    .option('--buses <n>', 'about how many buses', whole(1), 600)
    .option('--rate <n>', 'events a second', decimal(0.01, 10_000), 1)
    .action(lazily(() => import('../commands/demo.js')));
}
