import { Command } from 'commander';
import { version } from '../../libs/grid/version.js';
import { declare as conversion } from './declarations/conversion.js';
import { declare as events } from './declarations/events.js';
import { declare as powerflow } from './declarations/powerflow.js';
import { declare as scenarios } from './declarations/scenarios.js';
import { declare as screening } from './declarations/screening.js';
import { declare as serving } from './declarations/serving.js';
import { declare as synthesis } from './declarations/synthesis.js';

export function buildProgram(): Command {
  const program = new Command('gridwarden')
    .description('A streaming contingency monitor for power grids')
    .version(version)
    .exitOverride();

  for (const declare of [serving, events, screening, powerflow, scenarios, synthesis, conversion])
    declare(program);
  return program;
}
