import { limits } from '../../libs/grid/limits.js';
import { byteLimitOf } from '../../libs/events/events.js';
import type { EventResult } from '../../libs/alerts/schemas.js';
import type { ServiceContext } from '../../libs/runtime/context.js';
import { Producer } from '../../libs/runtime/producer.js';
import { Feed } from './feed.js';
import { Queries } from './queries/queries.js';
import { RateLimiter } from './rate-limiter.js';
import { HttpError } from './http-error.js';
import { Reports } from './reports.js';
import type { View } from '../../libs/stages/gateway/view.js';

const stoppingError = () => new HttpError(503, 'the monitor is stopping');

/** What the routes work with. Every wait in here is bounded. */
export class Gateway {
  readonly feed: Feed;
  readonly producer: Producer;
  readonly reports: Reports;
  readonly queries: Queries;
  /** Loaded, and caught up with the log. */
  ready = false;
  private readonly rateLimiter = new RateLimiter();
  /** The ways to end each wait that is under way. */
  private readonly waits = new Set<(reason: HttpError) => void>();

  constructor(
    context: ServiceContext,
    private readonly stopping: AbortSignal,
  ) {
    this.feed = new Feed(context);
    this.producer = new Producer(context.storage.log);
    this.reports = new Reports(context.storage);
    this.queries = new Queries(context.storage.log, context.queryThread!);
    stopping.addEventListener('abort', () => {
      for (const giveUp of this.waits) giveUp(stoppingError());
    });
  }

  /** Call once the grid is in the log. */
  async catchUp(): Promise<void> {
    const { step } = await this.producer.control({ type: 'sync' }, this.stopping);
    this.ready = await this.feed.until((view) => view.step >= step, this.stopping);
    this.stopping.throwIfAborted();
    this.feed.changed.next();
  }

  async whenReady(): Promise<void> {
    await this.waitFor(() => this.ready, 'the monitor is still starting');
  }

  /**
   * The view, once it shows `seq` and all that this gateway has itself confirmed to a producer.
   * Without a feed there is none: a caller that named a `seq` waits for it, and any other is refused.
   */
  async view(seq = 0): Promise<View> {
    const { feed } = this;
    const { step } = this.producer;
    if (feed.lost && seq === 0)
      throw new HttpError(503, `the gateway has lost its feed: ${feed.lost}`);
    const late = `the monitor has not reached ${seq > 0 ? `seq ${seq}` : 'the latest event'}`;
    const reached = (view: View) => view.step >= step && view.summary.seq >= seq;
    await this.waitFor((view) => reached(view) && !feed.lost && !feed.lagging, late);
    return feed.view;
  }

  /** The view, once it shows all that any gateway could have shown by now. */
  async newestView(): Promise<View> {
    await this.bounded('the router has not answered', (signal) =>
      this.producer.control({ type: 'sync' }, signal),
    );
    return this.view();
  }

  async submit(texts: string[]): Promise<EventResult[]> {
    this.rateLimiter.take(texts.length, this.producer.pending);
    // The router would refuse these too, but the log cannot carry them to it.
    const fits = texts.map((text) => Buffer.byteLength(text) <= byteLimitOf(text));
    const sent = texts.filter((_, index) => fits[index]);
    const late = 'the events have not been judged yet; send them again with the same ids';
    const judged = await this.producer.submit(sent, (giveUp) => this.watch(late, giveUp));
    const reason = (text: string) => `the event is over the limit of ${byteLimitOf(text)} bytes`;
    let next = 0;
    return fits.map((fit, index) =>
      fit ? judged[next++] : { status: 'rejected', reason: reason(texts[index]) },
    );
  }

  /** Runs work that gives up, by throwing the signal's reason, when the wait is over. */
  async bounded<T>(late: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const unwatch = this.watch(late, (reason) => controller.abort(reason));
    try {
      return await work(controller.signal);
    } finally {
      unwatch();
    }
  }

  private watch(late: string, giveUp: (reason: HttpError) => void): () => void {
    if (this.stopping.aborted) throw stoppingError();
    const expire = () => giveUp(new HttpError(504, `after ${limits.waitMs / 1000} s, ${late}`));
    const timer = setTimeout(expire, limits.waitMs);
    this.waits.add(giveUp);
    return () => {
      clearTimeout(timer);
      this.waits.delete(giveUp);
    };
  }

  private async waitFor(test: (view: View) => boolean, late: string): Promise<void> {
    if (test(this.feed.view)) return;
    await this.bounded(late, async (signal) => {
      if (!(await this.feed.until(test, signal))) signal.throwIfAborted();
    });
  }
}
