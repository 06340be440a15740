import type { Writable } from 'node:stream';
import type { WebSocket } from 'ws';
import type { AlertMatcher } from '../../libs/alerts/filter.js';
import type { Alert, StreamMessage } from '../../libs/alerts/schemas.js';
import { limits } from '../../libs/grid/limits.js';
import type { Published } from '../../libs/stages/gateway/view.js';
import type { Feed } from './feed.js';
import { takeTurn } from './turns.js';

/** The alerts that a client which is catching up is given in one turn. */
const TURN_ALERTS = 32;

const frame = (message: StreamMessage) => JSON.stringify(message);
const heartbeat = ({ view: { stale } }: Feed) => frame({ type: 'heartbeat', stale });

/** Many clients connect at once after a break, and each gets the same standing alerts. */
const standingFrames = new WeakMap<Published, string>();

function standingFrame(standing: Published): string {
  if (!standingFrames.has(standing))
    standingFrames.set(standing, frame({ type: 'alert', ...standing }));
  return standingFrames.get(standing)!;
}

/**
 * One WebSocket client. It has a cursor and no queue: the next alert is fetched only when the
 * socket has room, so a client that reads slowly, or never, costs a bounded buffer.
 */
export class Subscriber {
  private wake: (() => void) | undefined;
  private pongAtMs = performance.now();
  private readonly nudge = () => this.wake?.();

  constructor(
    private readonly socket: WebSocket,
    private readonly connection: Writable,
    private readonly feed: Feed,
    private readonly matcher?: AlertMatcher,
  ) {}

  /** Resolves when the socket has closed. */
  async serve(after: number | undefined): Promise<void> {
    const { socket, feed } = this;
    const changes = feed.changed.subscribe(this.nudge);
    const heartbeats = setInterval(() => this.beat(), limits.heartbeatMs);
    socket.on('close', this.nudge).on('pong', () => (this.pongAtMs = performance.now()));
    try {
      for await (const text of this.frames(after)) {
        this.gather();
        socket.send(text, this.nudge);
        while (this.open && socket.bufferedAmount > limits.subscriberBufferBytes) await this.nap();
        if (!this.open) return;
      }
    } finally {
      changes.unsubscribe();
      clearInterval(heartbeats);
    }
  }

  private get open(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  private async *frames(after: number | undefined): AsyncGenerator<string> {
    const { feed } = this;
    await takeTurn();
    let cursor = after ?? feed.view.cursor;
    let seq = -1;
    let stale: string | undefined;
    const lets = (item: { alert: Alert }) => this.matcher?.lets(item.alert) ?? true;
    const connectedAt = feed.view.cursor;
    let backlog = 0;
    const turnIsOver = () => ++backlog % TURN_ALERTS === 0;
    for (const standing of after === undefined ? feed.view.standingAlerts() : []) {
      if (lets(standing)) yield standingFrame(standing);
      if (turnIsOver()) await takeTurn();
    }
    while (this.open) {
      const { summary } = feed.view;
      const recent = feed.recentFrame(cursor + 1);
      if (stale !== summary.stale) {
        // The summary follows again, with the mark or without it.
        [stale, seq] = [summary.stale, -1];
        yield heartbeat(feed);
      } else if (recent !== undefined) {
        cursor++;
        if (lets(recent)) yield recent.text;
        if (cursor < connectedAt && turnIsOver()) await takeTurn();
      } else if (cursor < feed.view.cursor) {
        for await (const old of feed.history(cursor)) {
          cursor++;
          if (lets(old)) yield old.text;
          if (cursor < connectedAt && turnIsOver()) await takeTurn();
        }
      } else if (seq !== summary.seq) {
        seq = summary.seq;
        yield frame({ type: 'summary', cursor, summary });
      } else {
        await this.nap();
      }
    }
  }

  /** Frames that follow each other at once leave in one write. */
  private gather(): void {
    const { connection } = this;
    if (connection.writableCorked > 0) return;
    connection.cork();
    process.nextTick(() => connection.uncork());
  }

  private nap(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }

  private beat(): void {
    const { socket } = this;
    if (performance.now() - this.pongAtMs > limits.subscriberSilenceMs) return socket.terminate();
    socket.ping();
    socket.send(heartbeat(this.feed));
  }
}
