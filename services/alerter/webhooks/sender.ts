import { retry } from '../../../libs/concurrency/retry.js';
import { entryFor } from '../../../libs/runtime/allow-list.js';
import type { ServiceContext } from '../../../libs/runtime/context.js';
import { matches } from '../../../libs/alerts/filter.js';
import { limits } from '../../../libs/grid/limits.js';
import type { AlertCandidate } from '../../../libs/alerts/study-result.js';
import type { Alert } from '../../../libs/alerts/schemas.js';
import { DELIVERY_SOURCE, type Delivery } from '../../../libs/alerts/subscription.js';
import {
  supersedes,
  type Registration,
} from '../../../libs/stages/alerter/subscription-directory.js';
import { studyResultRecord, unpack } from '../../../libs/stages/codec.js';
import type { FeedItem } from '../../../libs/stages/messages.js';
import type { Storage, ChangedEntries, LogReader, NewRecord } from '../../../libs/log/ports.js';
import { claimOrRebuild } from '../../../libs/runtime/rebuild.js';
import { webhookStage } from '../../../libs/runtime/stage-states.js';
import { FencedError, type Running } from '../../../libs/runtime/runner.js';
import { readEntry, SavedMap } from '../../../libs/stages/saved-map.js';
import { toPostables, type Postable } from './alertmanager.js';
import { post, type Payload } from './post.js';

const FIRST_RETRY_MS = 250;
/** This many failures in a row raise an alert. */
const FAILURES_TO_ALERT = 3;
const REPORT_MS = 1000;
/** Alertmanager forgets an alert that it has not been sent for some minutes. */
const REFRESH_MS = 60_000;

class DeliveryError extends Error {}

export function deliveryRecord(
  name: string,
  candidates: AlertCandidate[],
  status?: Delivery,
): NewRecord {
  const source = DELIVERY_SOURCE + name;
  return studyResultRecord({
    type: 'bulletin',
    source,
    timeMs: Date.now(),
    notices: candidates,
    status,
  });
}

/**
 * Delivers one subscription's alerts, one at a time and in order, each until it is taken. It reads
 * the log at its own pace, so a dead receiver holds up nobody else and loses nothing.
 */
export class Sender implements Running {
  readonly done: Promise<void>;
  private readonly storage: Storage;
  private readonly halt = new AbortController();
  private reader: LogReader | undefined;
  private epoch = 0;
  private offset = 0;
  private saved = { offset: 0, atMs: -Infinity };
  private delivery!: Delivery;
  /** Delivered alerts that still stand; for Alertmanager, as they were sent. */
  private standing!: SavedMap<Postable | true>;
  private reported = { text: '', atMs: -Infinity };

  constructor(
    private readonly context: ServiceContext,
    private readonly registration: Registration,
  ) {
    this.storage = context.storage;
    this.done = this.run()
      .catch((error: unknown) => {
        if (!this.halt.signal.aborted) throw error;
      })
      .finally(() => this.reader?.close());
  }

  stop(): Promise<void> {
    this.halt.abort();
    this.reader?.close();
    return this.done;
  }

  private get checkpointName(): string {
    return webhookStage(this.registration.name);
  }

  private async run(): Promise<void> {
    await this.restore();
    const reader = (this.reader = await this.storage.log.read('alerts', 0, this.offset));
    let refreshedAtMs = -Infinity;
    while (!this.halt.signal.aborted) {
      if (performance.now() - refreshedAtMs > REFRESH_MS) {
        await this.refresh();
        refreshedAtMs = performance.now();
      }
      for (const record of await reader.next(REPORT_MS)) {
        this.offset = record.offset;
        for (const item of unpack<FeedItem>(record)) {
          // The dispatcher hears of it a little later, and starts a successor if there is one.
          if (supersedes(item, this.registration)) return;
          if (item.type === 'alert' && item.cursor > this.delivery.cursor)
            await this.handle(item.cursor, item.alert);
        }
      }
      if (performance.now() - this.reported.atMs >= REPORT_MS) await this.report();
      // Retention waits for this offset, which moves also while no alert comes.
      const isDue = performance.now() - this.saved.atMs >= (this.context.checkpointMs ?? REPORT_MS);
      if (isDue && this.offset !== this.saved.offset) await this.save();
    }
  }

  private async restore(): Promise<void> {
    const { epoch, offset, entries } = await claimOrRebuild(this.storage, {
      name: this.checkpointName,
      topic: 'alerts',
    });
    const { step, after } = this.registration;
    const saved = readEntry<Delivery>(entries, 'delivery');
    this.epoch = epoch;
    this.standing = new SavedMap('standing', entries);
    // A deleted subscription of the same name may have left its place behind.
    if (saved?.step !== step) this.standing.trim(0);
    this.offset = saved?.step === step ? offset : this.registration.offset;
    this.delivery = saved?.step === step ? saved : { step, cursor: after, failures: 0 };
  }

  private async handle(cursor: number, alert: Alert): Promise<void> {
    const { name, subscription } = this.registration;
    const { identity } = this.storage;
    const before = this.standing.get(alert.id);
    // Whoever was sent an alert gets the rest of it, whatever the filter says by then.
    if (before === undefined && !matches(alert, subscription.filter ?? {})) {
      this.delivery.cursor = cursor;
      return;
    }
    const postables =
      subscription.format === 'alertmanager'
        ? toPostables(
            alert,
            before === true ? undefined : before,
            new Date().toISOString(),
            identity,
          )
        : undefined;
    const source = { monitor: identity.name, log: identity.logId };
    const body = JSON.stringify(
      postables ?? { type: 'alert', ...source, subscription: name, cursor, alert },
    );
    await this.deliver({ id: this.idOf(cursor), body });
    if (alert.state === 'cleared') this.standing.delete(alert.id);
    else this.standing.set(alert.id, postables?.at(-1) ?? true);
    this.delivery.cursor = cursor;
    await this.save();
    if (performance.now() - this.reported.atMs >= REPORT_MS) await this.report();
  }

  private async refresh(): Promise<void> {
    const firing = [...this.standing.values()].filter((sent) => sent !== true);
    if (this.registration.subscription.format !== 'alertmanager' || firing.length === 0) return;
    await this.deliver({
      id: this.idOf(`refresh_${Date.now()}`),
      body: JSON.stringify(firing),
    });
  }

  /** Without dots, which part the fields of what is signed. */
  private idOf(delivery: number | string): string {
    const { name, logId } = this.storage.identity;
    return [name, logId, this.registration.name, delivery].join('_').replaceAll('.', '-');
  }

  private async deliver(payload: Payload): Promise<void> {
    const { delivery, halt } = this;
    const { config = {}, logger } = this.context;
    const { url } = this.registration.subscription;
    // The rest of an address may hold a receiver's key.
    const about = { subscription: this.registration.name, host: new URL(url).host };
    const attempt = async () => {
      // The allow-list may have shrunk since the subscription was made.
      const entry = entryFor(config, url);
      const fault = entry
        ? await post(url, entry, payload, halt.signal)
        : 'its address is not on the allow-list';
      if (fault !== undefined) throw new DeliveryError(fault);
    };
    await retry(attempt, {
      backoff: { firstMs: FIRST_RETRY_MS, longestMs: limits.webhookRetryMs },
      failures: delivery.failures,
      signal: halt.signal,
      onFailure: (error, failures) => {
        if (!(error instanceof DeliveryError)) throw error;
        delivery.lastError = error.message;
        delivery.failures = failures;
        logger.warn({ ...about, failures, reason: error.message }, 'delivery failed');
        return this.report();
      },
    });
    if (delivery.failures > 0) logger.info(about, 'delivering again');
    delivery.lastError = undefined;
    delivery.failures = 0;
  }

  private async save(): Promise<void> {
    const changed: ChangedEntries = new Map([['delivery', JSON.stringify(this.delivery)]]);
    this.standing.save(changed);
    this.saved = { offset: this.offset, atMs: performance.now() };
    if (
      !(await this.storage.checkpoints.commit(
        this.checkpointName,
        this.epoch,
        this.offset,
        changed,
      ))
    ) {
      throw new FencedError(`another process has taken over ${this.checkpointName}`);
    }
  }

  /** Saves and publishes how the deliveries stand, if that has changed. */
  private async report(): Promise<void> {
    const { delivery } = this;
    const { name } = this.registration;
    const text = JSON.stringify(delivery);
    if (text === this.reported.text) return;
    this.reported = { text, atMs: performance.now() };
    await this.save();
    const failing: AlertCandidate = {
      key: 'failing',
      message: `Alerts are not reaching the webhook of subscription ${name} (${delivery.lastError}). They are kept, and tried again.`,
      clearedMessage: `Subscription ${name} is no longer failing.`,
      figures: { kind: 'monitor', severity: 'warning' },
    };
    const candidates = delivery.failures >= FAILURES_TO_ALERT ? [failing] : [];
    await this.storage.log.append([deliveryRecord(name, candidates, delivery)]);
  }
}
