import { SUBSCRIPTION_SOURCE, type Subscribed } from '../../../libs/alerts/subscription.js';
import { unpack } from '../../../libs/stages/codec.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { Supervisor } from '../../../libs/runtime/supervisor.js';
import type { FeedItem } from '../../../libs/stages/messages.js';
import type { ChangedEntries, CheckpointEntries } from '../../../libs/log/ports.js';
import { runStage, type Running } from '../../../libs/runtime/runner.js';
import { readEntry } from '../../../libs/stages/saved-map.js';
import type { Outbox, Stage } from '../../../libs/stages/stage.js';
import { Sender, deliveryStudyResult, type Round } from './sender.js';

/** The subscriptions that the `alerts` topic announces, each with the offset at which it began. */
class Directory implements Stage<FeedItem> {
  readonly settled = true;
  readonly rounds: Map<string, Round>;
  private tick: number;

  constructor(entries: CheckpointEntries) {
    this.rounds = new Map(
      readEntry<Round[]>(entries, 'rounds')?.map((round) => [round.name, round]),
    );
    this.tick = readEntry<number>(entries, 'tick') ?? 0;
  }

  apply(item: FeedItem, _out: Outbox, offset: number): void {
    if (item.type !== 'summary' || item.tick <= this.tick) return;
    this.tick = item.tick;
    if (!item.heard?.source.startsWith(SUBSCRIPTION_SOURCE)) return;
    const name = item.heard.source.slice(SUBSCRIPTION_SOURCE.length);
    const { subscription, step, after } = item.heard.status as Subscribed;
    const began = this.rounds.get(name)?.offset ?? offset;
    if (subscription) this.rounds.set(name, { name, subscription, step, after, offset: began });
    else this.rounds.delete(name);
  }

  save(changed: ChangedEntries): void {
    changed.set('rounds', JSON.stringify([...this.rounds.values()])).set('tick', String(this.tick));
  }
}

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
