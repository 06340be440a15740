import { setTimeout as sleep } from 'node:timers/promises';
import type { Subscription } from 'rxjs';
import type { Client } from '../../../libs/client/client.js';
import { messageOf } from '../../../libs/grid/errors.js';
import { limits } from '../../../libs/grid/limits.js';

/** A subscriber that stays through restarts, and must get every alert once and in order. */
export class Subscriber {
  alerts = 0;
  private seq = -1;
  private fault: string | undefined;
  private readonly subscription: Subscription;

  constructor(client: Client) {
    this.subscription = client.stream({ after: 0 }).subscribe({
      next: (message) => {
        if (message.type === 'heartbeat') return;
        if (message.type === 'summary') this.seq = message.summary.seq;
        else this.alerts++;
        if (message.cursor !== this.alerts)
          this.fault ??= `got cursor ${message.cursor} with ${this.alerts} alerts`;
      },
      error: (error) => (this.fault ??= `failed: ${messageOf(error)}`),
    });
  }

  async reaches(seq: number): Promise<void> {
    const deadlineMs = performance.now() + limits.waitMs;
    while (!this.fault && this.seq < seq) {
      if (performance.now() > deadlineMs) this.fault = `never reached seq ${seq}`;
      await sleep(20);
    }
    if (this.fault) throw new Error(`the subscriber ${this.fault}`);
  }

  close(): void {
    this.subscription.unsubscribe();
  }
}
