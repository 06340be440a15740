import {
  SUBSCRIPTION_SOURCE,
  type Subscribed,
  type Subscription,
} from '../../alerts/subscription.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import type { FeedItem } from '../messages.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';

export interface Round {
  name: string;
  subscription: Subscription;
  step: number;
  after: number;
  /** Of the record that created the subscription. */
  offset: number;
}

/** The subscriptions that the `alerts` topic announces, each with the offset at which it began. */
export class Directory implements Stage<FeedItem> {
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
