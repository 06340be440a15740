import { Option, type Command } from 'commander';
import { decimal } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { GRID } from '../flags/reading.js';
import { withListenFlags } from '../flags/serving.js';
import { withStorageFlags } from '../flags/storage.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  const command = withListenFlags(program.command('serve'))
    .description('run the monitor')
    .option('--grid <grid>', `${GRID}; not needed to resume`)
    .option('--list <file>', 'contingencies for the live rounds, beside the usual ones')
    .option('--points <file>', 'the point map, for telemetry; not needed to resume')
    .option(
      '--feed-silence <seconds>',
      `raise an alert after so long without a scan, or with no point map without an event; 0 for never (default with a map: ${limits.feedSilenceSeconds})`,
      decimal(0),
    )
    .option(
      '--retain <duration>',
      'drop history older than this, such as 90d; all is kept if absent',
    );
  withStorageFlags(command)
    .addOption(
      new Option('--role <role>', 'what this process does')
        .choices(['all', 'router', 'shard', 'study', 'alerter', 'gateway'])
        .default('all'),
    )
    .option('--trim', 'delete checkpointed commands and results; a lost Redis is then final')
    .action(lazily(() => import('../commands/serve.js')));
}
