// Every stage's newest state, for a snapshot or a backup. They need not be of one moment: a stage
// checkpoints only what it has written the outputs of, and the next drops whatever is repeated.
import type { Delivery } from '../alerts/subscription.js';
import { batchesOf } from '../log/batches.js';
import { INPUT_OF, type Log, type StageState, type Storage, type Topic } from '../log/ports.js';
import type { StagePlace } from '../log/snapshots/index-entry.js';
import type { Snapshots } from '../log/snapshots/snapshots.js';
import { SubscriptionDirectory } from '../stages/alerter/subscription-directory.js';
import { unpack } from '../stages/codec.js';
import { View } from '../stages/gateway/view.js';
import type { FeedItem } from '../stages/messages.js';
import { readEntry } from '../stages/saved-map.js';
import { saveInto } from './save-into.js';
import { stateBeyond } from './rebuild.js';

export type PlacedState = StageState & StagePlace;

export const WEBHOOK_STAGE = 'webhook-';
export const webhookStage = (subscription: string): string => WEBHOOK_STAGE + subscription;

export async function stageStates(
  storage: Storage,
  snapshots: Snapshots,
): Promise<Map<string, PlacedState>> {
  const states = new Map<string, PlacedState>();
  async function take(name: string, topic: Topic, partition = 0) {
    const kept = await storage.checkpoints.peek(name);
    const newer = storage.groups && (await stateBeyond(snapshots, name, kept.offset));
    const state = { topic, partition, ...(newer ?? kept) };
    states.set(name, state);
    return state;
  }

  await take('router', INPUT_OF.router);
  for (let partition = 0; partition < storage.partitions; partition++)
    await take(`shard-${partition}`, INPUT_OF.shard, partition);
  await take('alerter', INPUT_OF.alerter);
  if (((await storage.log.countPartitions?.('events')) ?? 1) > 1) await take('forwarder', 'events');
  const gateway = await take('gateway', 'alerts');
  if (storage.groups) await advanceView(storage.log, gateway);
  const { registrations } = new SubscriptionDirectory(
    (await take('subscriptions', 'alerts')).entries,
  );
  for (const { name, step, offset } of registrations.values()) {
    const sender = await take(webhookStage(name), 'alerts');
    if (readEntry<Delivery>(sender.entries, 'delivery')?.step !== step)
      Object.assign(sender, { offset, entries: new Map() });
  }
  return states;
}

export function placesOf(states: Map<string, PlacedState>): Record<string, StagePlace> {
  return Object.fromEntries(
    Array.from(states, ([name, { topic, partition, offset }]) => [
      name,
      { topic, partition, offset },
    ]),
  );
}

/** A cluster may have no gateway, or none that keeps the checkpoint. */
async function advanceView(log: Log, state: StageState): Promise<void> {
  const view = new View(state.entries);
  const { end } = await log.bounds('alerts', 0);
  const nowhere = { send() {} };
  for await (const records of batchesOf(log, 'alerts', 0, state.offset, end)) {
    for (const record of records)
      for (const item of unpack<FeedItem>(record)) view.apply(item, nowhere, record.offset);
    if (!view.settled || records.length === 0) continue;
    saveInto(state.entries, view);
    state.offset = records.at(-1)!.offset + 1;
  }
}
