import { Option, type Command } from 'commander';
import { DEFAULT_NAME } from '../../../libs/client/address.js';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { GRID } from '../flags/reading.js';
import { withListenFlags } from '../flags/serving.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withListenFlags(program.command('serve'))
    .description('run the monitor')
    .option('--grid <grid>', `${GRID}; not needed to resume`)
    .option('--list <file>', 'contingencies for the live rounds, beside the usual ones')
    .option('--data <dir>', 'the folder of the log and checkpoints', 'gridwarden-data')
    .option('--points <file>', 'the point map, for telemetry; not needed to resume')
    .option(
      '--feed-silence <seconds>',
      `raise an alert after so long without a scan, or with no point map without an event; 0 for never (default with a map: ${limits.feedSilenceSeconds})`,
      decimal(0),
    )
    .option(
      '--retain <duration>',
      'drop history older than this, such as 90d; all is kept if absent',
    )
    .optionsGroup('As a cluster:')
    .option('--kafka <host:port>', 'Kafka brokers, with commas between')
    .option('--redis <url>', 'Redis, for the checkpoints; or redis+sentinel://HOSTS/PRIMARY')
    .option('--name <name>', 'of the monitor; producers write to NAME.events', DEFAULT_NAME)
    .addOption(
      new Option('--role <role>', 'what this process does')
        .choices(['all', 'router', 'shard', 'study', 'alerter', 'gateway', 'study'])
        .default('all'),
    )
    .option('--trim', 'delete checkpointed commands and results; a lost Redis is then final')
    .option('--replicas <n>', 'of each topic; 3 if Kafka has that many brokers', whole(1, 32_767))
    .option('--min-insync-replicas <n>', 'of each topic; 2 with three replicas', whole(1, 32_767))
    .option(
      '--max-message-bytes <n>',
      'of each topic; 1 MiB unless given',
      whole(limits.leastMessageBytes, 2 ** 31 - 1),
    )
    .action(lazily(() => import('../commands/serve.js')));
}
