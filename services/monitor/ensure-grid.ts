// Gets the grid that a process was given into the log, or makes sure that it is there already.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { keepReading, readingOf } from '../../libs/formats/reading.js';
import { InputError, quote } from '../../libs/grid/errors.js';
import { fingerprint } from '../../libs/grid/fingerprint.js';
import type { Grid } from '../../libs/grid/grid.js';
import { limits } from '../../libs/grid/limits.js';
import type { Log } from '../../libs/log/ports.js';
import { hasFormat1Edition } from '../../libs/stages/format-1-editions.js';
import { loadMessages } from '../../libs/stages/load.js';
import type { Receipt } from '../../libs/stages/messages.js';
import type { Producer } from '../../libs/runtime/producer.js';

const POLL_MS = 500;

export interface GridTarget {
  log: Log;
  logger: Logger;
  /** How a message names the log, and the way to another one. */
  name: string;
  another: string;
}

/** Resolves once no first load is under way, or `timeoutMs` has passed. */
export async function awaitLoad(
  producer: Producer,
  signal: AbortSignal,
  timeoutMs = Infinity,
): Promise<Receipt> {
  const deadlineMs = performance.now() + timeoutMs;
  for (;;) {
    const receipt = await producer.control({ type: 'sync' }, signal);
    if (!receipt.loading || receipt.edition || performance.now() >= deadlineMs) return receipt;
    await sleep(POLL_MS);
  }
}

/** Whether an earlier release loaded this grid, though its readers gave it another fingerprint. */
async function wasReadBefore(log: Log, grid: Grid, known: string[]): Promise<boolean> {
  if (known.includes(readingOf(grid)?.formerFingerprint ?? '')) return true;
  if ((await log.bounds('events', 0)).start > 0) return false;
  const reader = await log.read('events', 0, 0);
  try {
    return await hasFormat1Edition(() => reader.next(limits.waitMs), grid);
  } finally {
    reader.close();
  }
}

/** Call once the newest rules are in the log. Processes may load at once. The last to begin wins, and the others wait, and then compare. */
export async function ensureGrid(
  producer: Producer,
  grid: Grid,
  { log, logger, name, another }: GridTarget,
  signal: AbortSignal,
): Promise<void> {
  keepReading(grid);
  const given = { name: grid.attributes.name ?? 'unnamed', fingerprint: fingerprint(grid) };
  for (let timeoutMs = 0; ; timeoutMs = 2 * timeoutMs || limits.waitMs) {
    const { edition, seq } = await awaitLoad(producer, signal, timeoutMs);
    const known = edition && [edition.fingerprint, ...(edition.former ?? [])];
    if (known?.includes(given.fingerprint)) return;
    if (known && (await wasReadBefore(log, grid, known))) {
      return logger.warn(
        "resuming the stored grid, which has this file's buses and lines but other data, perhaps because this release reads the file more exactly; `gridwarden load FILE --dry-run` shows the difference, and `gridwarden load FILE` takes it",
      );
    }
    if (edition !== undefined || seq > 0) {
      const held = edition ? quote(edition.name) : 'one built from events';
      throw new InputError(
        `${name} holds a different grid (${held}, now at seq ${seq}); leave out --grid to resume it, or choose another ${another}`,
      );
    }
    for (const control of loadMessages(grid, given, randomUUID())) {
      await producer.control(control, signal);
    }
  }
}
