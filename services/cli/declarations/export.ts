import type { Command } from 'commander';
import { withStretchFlags } from '../flags/connecting.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStretchFlags(program.command('export'))
    .description("write a stretch of a running monitor's log, with its starting grid")
    .option('--out <dir>', 'the folder for grid.json and events.jsonl', 'gridwarden-export')
    .option('--json', 'print JSON')
    .action(lazily(() => import('../commands/export.js')));
}
