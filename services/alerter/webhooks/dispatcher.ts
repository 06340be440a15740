import { SUBSCRIPTION_SOURCE } from '../../../libs/alerts/subscription.js';
import { unpack } from '../../../libs/stages/codec.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { Supervisor } from '../../../libs/runtime/supervisor.js';
import type { FeedItem } from '../../../libs/stages/messages.js';
import { runStage, type Running } from '../../../libs/runtime/runner.js';
import {
  SubscriptionDirectory,
  type Registration,
} from '../../../libs/stages/alerter/subscription-directory.js';
import { Sender, deliveryRecord } from './sender.js';

const REST_MS = 50;

/** Keeps one sender running for each subscription. */
export function startDispatcher(context: ServiceContext): Promise<Running> {
  const { storage } = context;
  const supervisor = new Supervisor();
  const senders = new Map<string, { registration: Registration; sender: Sender }>();
  let syncing = Promise.resolve();

  async function syncSenders(registrations: Map<string, Registration>) {
    for (const [name, { registration, sender }] of senders) {
      if (registrations.get(name) === registration) continue;
      senders.delete(name);
      await sender.stop();
      if (registrations.has(name)) continue;
      // The alert of a failing subscription goes with it.
      await storage.log.append([deliveryRecord(name, [])]);
    }
    for (const [name, registration] of registrations) {
      if (senders.has(name) || supervisor.signal.aborted) continue;
      const sender = new Sender(context, registration);
      sender.done.catch((error: unknown) => supervisor.fail(error));
      senders.set(name, { registration, sender });
    }
  }
  const scheduleSync = ({ registrations }: SubscriptionDirectory) => {
    syncing = syncing
      .then(() => syncSenders(registrations))
      .catch((error: unknown) => supervisor.fail(error));
  };

  supervisor.defer(async () => {
    await syncing;
    await Promise.all([...senders.values()].map(({ sender }) => sender.stop()));
  });
  return supervisor.assemble(async () => {
    const directory = await runStage<FeedItem, SubscriptionDirectory>(
      storage,
      {
        name: 'subscriptions',
        topic: 'alerts',
        // A sender begins at its subscription's own offset, so it misses nothing meanwhile.
        restMs: REST_MS,
        // Nearly every record is about something else, and need not be parsed.
        decode: (record) =>
          record.value.includes(`"${SUBSCRIPTION_SOURCE}`) ? unpack(record) : [],
        restore: (entries) => new SubscriptionDirectory(entries),
        afterBatch: scheduleSync,
      },
      context,
    );
    scheduleSync(supervisor.add(directory).stage);
  });
}
