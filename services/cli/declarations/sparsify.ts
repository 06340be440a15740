import { InvalidArgumentError, type Command } from 'commander';
import { GRID, withStudyFlags } from '../flags/reading.js';
import { SEED } from '../flags/values.js';
import { lazily } from '../lazily.js';

export function declare(program: Command): void {
  withStudyFlags(program.command('sparsify'))
    .description('keep few edges of a dense weighted graph, and measure the spectral error')
    .argument('<grid>', GRID)
    .requiredOption('--epsilon <e>', 'the error allowed, above 0 and below 1', epsilon)
    .requiredOption('--out <file>', 'where to write the result; its lines carry a weight')
    .option('--weight <attribute>', 'the line attribute to weigh by (default: "weight", or 1)')
    .option(...SEED)
    .action(lazily(() => import('../commands/sparsify.js')));
}

function epsilon(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0 and below 1.');
}
