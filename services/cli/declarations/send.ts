import { Option, type Command } from 'commander';
import { decimal } from '../../../libs/formats/number-flags.js';
import { withUrlFlag } from '../flags/connecting.js';
import { EVENTS, withEventFileFlags } from '../flags/reading.js';
import { lazily } from '../lazily.js';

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
}
