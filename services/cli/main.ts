#!/usr/bin/env node
import { CommanderError } from 'commander';
import { RequestError } from '../../libs/client/errors.js';
import { InputError, messageOf } from '../../libs/grid/errors.js';
import { buildProgram } from './program.js';
import { warn } from './output/terminal.js';

/** Says what went wrong, and returns the exit status. */
function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  warn(`gridwarden: ${messageOf(error)}`);
  if (process.env.GRIDWARDEN_DEBUG) console.error(error);
  const refusedInput = error instanceof RequestError && [400, 410, 413].includes(error.status ?? 0);
  return error instanceof InputError || refusedInput ? 2 : 1;
}

process.on('uncaughtException', (error) => process.exit(report(error)));
// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : report(error)),
);

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
