import { SUBSCRIPTION_SOURCE, type Subscribed } from '../../../libs/alerts/subscription.js';
import { unpack } from '../../../libs/stages/codec.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { Crew } from '../../../libs/runtime/supervisor.js';
import type { FeedItem } from '../../../libs/stages/messages.js';
import type { ChangedParts, Parts } from '../../../libs/log/ports.js';
import { runStage, type Running } from '../../../libs/runtime/runner.js';
import { readPart } from '../../../libs/stages/saved-map.js';
import type { Outbox, Stage } from '../../../libs/stages/stage.js';
import { Courier, deliveryBulletin, type Round } from './sender.js';

/** The subscriptions that the `alerts` topic announces, each with the offset at which it began. */
class Directory implements Stage<FeedItem> {
  readonly settled = true;
  readonly rounds: Map<string, Round>;
  private tick: number;

  constructor(parts: Parts) {
    this.rounds = new Map(readPart<Round[]>(parts, 'rounds')?.map((round) => [round.name, round]));
    this.tick = readPart<number>(parts, 'tick') ?? 0;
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

  save(changed: ChangedParts): void {
    changed.set('rounds', JSON.stringify([...this.rounds.values()])).set('tick', String(this.tick));
  }
}

/** Keeps one courier at work for each subscription. */
export function startDepot(context: ServiceContext): Promise<Running> {
  const { backbone, config = {} } = context;
  const crew = new Crew();
  const couriers = new Map<string, { round: Round; courier: Courier }>();
  let staffing = Promise.resolve();

  async function staff(rounds: Map<string, Round>) {
    for (const [name, { round, courier }] of couriers) {
      if (rounds.get(name) === round) continue;
      couriers.delete(name);
      await courier.stop();
      if (rounds.has(name)) continue;
      // The alert of a failing subscription goes with it.
      await backbone.log.append([deliveryBulletin(name, [])]);
    }
    for (const [name, round] of rounds) {
      if (couriers.has(name) || crew.signal.aborted) continue;
      const courier = new Courier(backbone, config, round);
      courier.done.catch((error: unknown) => crew.fail(error));
      couriers.set(name, { round, courier });
    }
  }
  const restaff = ({ rounds }: Directory) => {
    staffing = staffing.then(() => staff(rounds)).catch((error: unknown) => crew.fail(error));
  };

  crew.defer(async () => {
    await staffing;
    await Promise.all([...couriers.values()].map(({ courier }) => courier.stop()));
  });
  return crew.assemble(async () => {
    const directory = await runStage<FeedItem, Directory>(
      backbone,
      {
        name: 'subscriptions',
        topic: 'alerts',
        // Nearly every record is about something else, and need not be parsed.
        decode: (record) =>
          record.value.includes(`"${SUBSCRIPTION_SOURCE}`) ? unpack(record) : [],
        restore: (parts) => new Directory(parts),
        afterBatch: restaff,
      },
      context,
    );
    restaff(crew.add(directory).stage);
  });
}
