import { randomUUID } from 'node:crypto';
import { limits } from '../../libs/grid/limits.js';
import { ReportTable } from '../../libs/studies/centrality/report-table.js';
import type { ReportPart } from '../../libs/studies/centrality/report.js';
import { addTotals, summarise, type Totals } from '../../libs/topology/totals.js';
import { controlRecord } from '../../libs/stages/codec.js';
import { follow } from '../../libs/runtime/follow.js';
import type { ReportReply } from '../../libs/stages/messages.js';
import type { Storage } from '../../libs/log/ports.js';
import type { Running } from '../../libs/runtime/runner.js';
import { HttpError } from './http-error.js';

/**
 * Asks every shard for its studies. The request goes through the log, so it meets each shard
 * at the same `seq` and the report never mixes two moments.
 */
export class Reports {
  /** By request, those who wait for replies. */
  readonly listeners = new Map<string, (reply: ReportReply) => void>();
  private running: Promise<ReportTable> | undefined;
  /** Weak, since a large grid's report is worth keeping only while memory is not needed. */
  private latest: WeakRef<ReportTable> | undefined;

  constructor(readonly storage: Storage) {}

  start(): Promise<Running> {
    return follow(this.storage.log, 'reports', (reply) =>
      this.listeners.get(reply.request)?.(reply),
    );
  }

  /** A report of `seq` or later; the router must have reached it. Callers share one request. */
  async atLeast(seq: number): Promise<ReportTable> {
    let table = this.latest?.deref();
    while (table === undefined || table.summary.seq < seq) {
      this.running ??= this.request().finally(() => (this.running = undefined));
      table = await this.running;
      this.latest = new WeakRef(table);
    }
    return table;
  }

  private request(): Promise<ReportTable> {
    const { log, partitions } = this.storage;
    const request = randomUUID();
    // Keyed, since a reply may be delivered twice.
    const parts = new Map<string, ReportPart>();
    const totals = new Map<number, Totals>();
    let timer: NodeJS.Timeout;
    return new Promise<ReportTable>((resolve, reject) => {
      const late = `the studies did not finish within ${limits.waitMs / 1000} s; they go on, so ask again`;
      timer = setTimeout(() => reject(new HttpError(504, late)), limits.waitMs).unref();
      this.listeners.set(request, (reply) => {
        if (reply.type === 'round') return;
        if (reply.type === 'failed') {
          reject(new HttpError(500, `a study failed: ${reply.reason}`));
        } else if (reply.type === 'part') {
          parts.set(`${reply.partition}/${reply.index}`, reply.part);
        } else if (totals.set(reply.partition, reply.totals).size === partitions) {
          resolve(
            new ReportTable(summarise(reply.seq, addTotals(totals.values())), parts.values()),
          );
        }
      });
      const expiresMs = Date.now() + limits.waitMs;
      log.append([controlRecord({ type: 'report', request, expiresMs })]).catch(reject);
    }).finally(() => {
      clearTimeout(timer);
      this.listeners.delete(request);
    });
  }
}
