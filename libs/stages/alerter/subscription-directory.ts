import {
  SUBSCRIPTION_SOURCE,
  type Subscribed,
  type Subscription,
} from '../../alerts/subscription.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import type { FeedItem } from '../messages.js';
import { readEntry } from '../saved-map.js';
import type { Outbox, Stage } from '../stage.js';

/** The checkpoint entry, under its stored name. */
const REGISTRATIONS = 'rounds';

export interface Registration {
  name: string;
  subscription: Subscription;
  step: number;
  after: number;
  /** Of the record that created the subscription. */
  offset: number;
  /** The step of its last edit, or of its creation. Format 1 did not keep it. */
  editedStep?: number;
}

/** Whether this item edits or deletes the subscription, so that what follows is for another sender or none. */
export function supersedes(item: FeedItem, registration: Registration): boolean {
  const { name, step, editedStep = Infinity } = registration;
  if (item.type !== 'summary' || item.heard?.source !== SUBSCRIPTION_SOURCE + name) return false;
  const news = item.heard.status as Subscribed;
  return news.step === step && (news.subscription === null || item.step > editedStep);
}

/** The subscriptions that the `alerts` topic announces, each with the offset at which it began. */
export class SubscriptionDirectory implements Stage<FeedItem> {
  readonly settled = true;
  readonly registrations: Map<string, Registration>;
  private tick: number;

  constructor(entries: CheckpointEntries) {
    this.registrations = new Map(
      readEntry<Registration[]>(entries, REGISTRATIONS)?.map((registration) => [
        registration.name,
        registration,
      ]),
    );
    this.tick = readEntry<number>(entries, 'tick') ?? 0;
  }

  apply(item: FeedItem, _out: Outbox, offset: number): void {
    if (item.type !== 'summary' || item.tick <= this.tick) return;
    this.tick = item.tick;
    if (!item.heard?.source.startsWith(SUBSCRIPTION_SOURCE)) return;
    const name = item.heard.source.slice(SUBSCRIPTION_SOURCE.length);
    const { subscription, step, after } = item.heard.status as Subscribed;
    const place = { offset: this.registrations.get(name)?.offset ?? offset, editedStep: item.step };
    if (subscription) this.registrations.set(name, { name, subscription, step, after, ...place });
    else this.registrations.delete(name);
  }

  save(changed: ChangedEntries): void {
    changed
      .set(REGISTRATIONS, JSON.stringify([...this.registrations.values()]))
      .set('tick', String(this.tick));
  }
}
