// Gets the grid that a process was given into the log, or makes sure that it is there already.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, quote } from '../../libs/grid/errors.js';
import { fingerprint } from '../../libs/grid/fingerprint.js';
import type { Grid } from '../../libs/grid/grid.js';
import { limits } from '../../libs/grid/limits.js';
import { loadMessages } from '../../libs/stages/load.js';
import type { Receipt } from '../../libs/stages/messages.js';
import type { Producer } from '../../libs/runtime/producer.js';

const POLL_MS = 500;

/** How a message names the log, and the way to another one. */
export interface LogNames {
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

/** Processes may load at once. The last to begin wins, and the others wait, and then compare. */
export async function ensureGrid(
  producer: Producer,
  grid: Grid,
  names: LogNames,
  signal: AbortSignal,
): Promise<void> {
  const given = { name: grid.attributes.name ?? 'unnamed', fingerprint: fingerprint(grid) };
  for (let timeoutMs = 0; ; timeoutMs = 2 * timeoutMs || limits.waitMs) {
    const { edition, seq } = await awaitLoad(producer, signal, timeoutMs);
    const known = edition && [edition.fingerprint, ...(edition.former ?? [])];
    if (known?.includes(given.fingerprint)) return;
    if (edition !== undefined || seq > 0) {
      const held = edition ? quote(edition.name) : 'one built from events';
      throw new InputError(
        `${names.name} holds a different grid (${held}, now at seq ${seq}); leave out --grid to resume it, or choose another ${names.another}`,
      );
    }
    for (const control of loadMessages(grid, given, randomUUID())) {
      await producer.control(control, signal);
    }
  }
}
