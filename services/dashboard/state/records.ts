// Notes and points: what operators and the feed say of equipment.
import { computed, signal } from '@preact/signals';
import { messageOf } from '../../../libs/grid/errors.js';
import type { Points } from '../../../libs/events/telemetry/schemas.js';
import { follow } from './follow.js';
import { client, now } from './session.js';

const POLL_MS = 5000;

const actions = signal(0);
const beat = computed(() => Math.floor(now.value / POLL_MS));
/** What takes no seq is not on the stream, so it is polled, and asked for again after an action. */
export const polled = (): unknown => [beat.value, actions.value];

/** Resolves to whether it was done. If not, `fault` says why. */
export async function attempt(
  what: string,
  fault: { value: string | undefined },
  action: () => Promise<unknown>,
): Promise<boolean> {
  fault.value = undefined;
  try {
    await action();
    actions.value++;
    return true;
  } catch (error) {
    fault.value = `Not ${what}: ${messageOf(error)}`;
    return false;
  }
}

export const notes = follow({
  subject: () => true,
  revision: polled,
  ask: () => client.value.notes(),
});

export const doubtful = follow({
  subject: () => true,
  revision: polled,
  ask: () => client.value.get<Points>('points', { doubtful: true, limit: 500 }),
});
