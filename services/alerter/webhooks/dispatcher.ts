import { SUBSCRIPTION_SOURCE } from '../../../libs/alerts/subscription.js';
import { unpack } from '../../../libs/stages/codec.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { Supervisor } from '../../../libs/runtime/supervisor.js';
import type { FeedItem } from '../../../libs/stages/messages.js';
import { runStage, type Running } from '../../../libs/runtime/runner.js';
import { Directory, type Round } from '../../../libs/stages/alerter/subscription-directory.js';
import { Sender, deliveryStudyResult } from './sender.js';

/** Keeps one courier at work for each subscription. */
export function startDispatcher(context: ServiceContext): Promise<Running> {
  const { storage, config = {} } = context;
  const supervisor = new Supervisor();
  const senders = new Map<string, { round: Round; sender: Sender }>();
  let staffing = Promise.resolve();

  async function staff(rounds: Map<string, Round>) {
    for (const [name, { round, sender }] of senders) {
      if (rounds.get(name) === round) continue;
      senders.delete(name);
      await sender.stop();
      if (rounds.has(name)) continue;
      // The alert of a failing subscription goes with it.
      await storage.log.append([deliveryStudyResult(name, [])]);
    }
    for (const [name, round] of rounds) {
      if (senders.has(name) || supervisor.signal.aborted) continue;
      const sender = new Sender(storage, config, round);
      sender.done.catch((error: unknown) => supervisor.fail(error));
      senders.set(name, { round, sender });
    }
  }
  const restaff = ({ rounds }: Directory) => {
    staffing = staffing.then(() => staff(rounds)).catch((error: unknown) => supervisor.fail(error));
  };

  supervisor.defer(async () => {
    await staffing;
    await Promise.all([...senders.values()].map(({ sender }) => sender.stop()));
  });
  return supervisor.assemble(async () => {
    const directory = await runStage<FeedItem, Directory>(
      storage,
      {
        name: 'subscriptions',
        topic: 'alerts',
        // Nearly every record is about something else, and need not be parsed.
        decode: (record) =>
          record.value.includes(`"${SUBSCRIPTION_SOURCE}`) ? unpack(record) : [],
        restore: (entries) => new Directory(entries),
        afterBatch: restaff,
      },
      context,
    );
    restaff(supervisor.add(directory).stage);
  });
}
