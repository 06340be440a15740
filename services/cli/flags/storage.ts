import type { Command } from 'commander';
import { DEFAULT_NAME } from '../../../libs/client/address.js';
import { whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';

/** Where a monitor's data lies. Flags that are added after these belong to a cluster. */
export function withStorageFlags(command: Command): Command {
  return command
    .option('--data <dir>', 'the folder of the log and checkpoints', 'gridwarden-data')
    .optionsGroup('As a cluster:')
    .option('--kafka <host:port>', 'Kafka brokers, with commas between')
    .option('--redis <url>', 'Redis, for the checkpoints; or redis+sentinel://HOSTS/PRIMARY')
    .option('--name <name>', 'of the monitor; producers write to NAME.events', DEFAULT_NAME)
    .option('--replicas <n>', 'of each topic; 3 if Kafka has that many brokers', whole(1, 32_767))
    .option('--min-insync-replicas <n>', 'of each topic; 2 with three replicas', whole(1, 32_767))
    .option(
      '--max-message-bytes <n>',
      'of each topic; 1 MiB unless given',
      whole(limits.leastMessageBytes, 2 ** 31 - 1),
    );
}
