// Flags of the commands that run the stages.
import { Option, type Command } from 'commander';
import { thresholdNames, thresholdRules } from '../../../libs/alerts/thresholds.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../../../libs/client/address.js';
import { decimal, whole } from '../../../libs/formats/number-flags.js';
import { limits } from '../../../libs/grid/limits.js';
import { withReaderFlags } from './reading.js';

export function withStageFlags(command: Command): Command {
  command.option(
    '--partitions <n>',
    'how many shards share the regions',
    whole(1, limits.partitions),
  );
  for (const name of thresholdNames) {
    const { description, maximum, standard } = thresholdRules[name];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <n>`;
    const option = new Option(flag, description).argParser(decimal(0, maximum)).default(standard);
    command.addOption(option.helpGroup('Alert thresholds:'));
  }
  return command;
}

export function withListenFlags(command: Command): Command {
  const levels = ['debug', 'info', 'warn', 'error', 'silent'];
  return withStageFlags(withReaderFlags(command))
    .option('--no-distributed-slack', "let each island's reference take the whole imbalance")
    .option('--no-reactive-limits', 'let generators exceed their Mvar limits')
    .addOption(
      new Option(
        '--rating <rating>',
        'the limit after a contingency; short-term by default',
      ).choices(['permanent', 'short-term']),
    )
    .option('--host <host>', 'the address to listen on', DEFAULT_HOST)
    .addOption(
      new Option('--config <file>', 'tokens, host names and allowed webhooks').env(
        'GRIDWARDEN_CONFIG',
      ),
    )
    .option('--port <n>', 'the port; 0 takes any free one', whole(0, 65535), DEFAULT_PORT)
    .addOption(
      new Option('--tls-cert <file>', 'serve HTTPS with this certificate, in PEM').env(
        'GRIDWARDEN_TLS_CERT_FILE',
      ),
    )
    .addOption(
      new Option('--tls-key <file>', "the certificate's key").env('GRIDWARDEN_TLS_KEY_FILE'),
    )
    .addOption(
      new Option('--log-level <level>', 'of the log on standard error')
        .choices(levels)
        .default('info'),
    );
}
