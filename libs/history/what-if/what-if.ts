import type { WhatIf, WhatIfOptions } from '../schemas.js';
import { Comparison } from './comparison.js';
import type { Change } from '../../grid/change.js';
import { InputError } from '../../grid/errors.js';
import { parseEvent } from '../../events/events.js';
import type { Alert } from '../../alerts/schemas.js';
import { openFork, type Fork } from './fork.js';

const refusal = (index: number, reason?: string) => new InputError(`event ${index + 1}: ${reason}`);

/** The changes that a what-if asks for, which say what part of the grid it needs. */
export function readWhatIf({ events }: WhatIfOptions): Change[] {
  return events.flatMap((event, index) => {
    try {
      return parseEvent(JSON.stringify(event)).changes;
    } catch (error) {
      throw error instanceof InputError ? refusal(index, error.message) : error;
    }
  });
}

export function whatIf(
  fork: Fork,
  { events, include = ['flows'], top = 20 }: WhatIfOptions,
): WhatIf {
  const stages = openFork(fork);
  const before = stages.summary;
  const { thresholds, grid } = stages;
  const comparison = new Comparison(grid, {
    include,
    top,
    thresholds,
    otherRankMass: fork.rest.rankMass,
  });
  const alerts: Alert[] = [];
  events.forEach((event, index) => {
    const outcome = stages.feed({ text: JSON.stringify(event), arrivalMs: Date.now() });
    if (outcome.result!.status === 'rejected') throw refusal(index, outcome.result!.reason);
    for (const alert of outcome.alerts) alerts.push(alert);
  });
  return { before, after: stages.summary, alerts, ...comparison.finish() };
}
