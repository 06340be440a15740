import { createHash, randomUUID } from 'node:crypto';
import { studySource } from '../../libs/alerts/study-result.js';
import type { Storage } from '../../libs/log/ports.js';
import { Assembly, recordOf } from '../../libs/rounds/pieces.js';
import type { View } from '../../libs/stages/gateway/view.js';
import { LIST_SOURCE, type PackedList } from '../../libs/studies/security/live/list.js';
import {
  wholeGrid,
  type Round,
  type RoundStatus,
} from '../../libs/studies/security/live/round-status.js';
import { RoundTable } from '../../libs/studies/security/live/round-table.js';
import type {
  LiveSecurity,
  RoundOptions,
  RoundPage,
} from '../../libs/studies/security/live/schemas.js';
import type { Gateway } from './gateway.js';
import { HttpError } from './http-error.js';

/** So that a reader can page on while newer rounds end. */
const KEPT_TABLES = 3;

type Statuses = Partial<RoundStatus>[];

export const listIn = (view: View): PackedList | undefined =>
  view.sources.get(LIST_SOURCE)?.status as PackedList | undefined;

/** The live rounds as a gateway knows them. A round's rows are fetched from its shard when first asked for. */
export class LatestRounds {
  private readonly fetched = new Map<number, Round | null>();
  private fetching: Promise<void> | undefined;
  private readonly tables = new Map<
    string,
    { table: RoundTable; head: Omit<RoundPage, 'total' | 'rows'> }
  >();
  /** A state that was once covered stays so, though a status can no longer show it. */
  private complete: { seq: number; premises: string } | undefined;

  constructor(
    private readonly gateway: Gateway,
    private readonly storage: Storage,
  ) {}

  /** Its settings lack the user's list. */
  progress(view: View, statuses = this.statuses(view)): LiveSecurity {
    const list = listIn(view)?.digest;
    const partitions = statuses.map((status, index) => ({
      status,
      lastSeq: view.lastSeqOf(index),
    }));
    const whole = wholeGrid(partitions, view.summary, list);
    const premises = JSON.stringify([whole.settings, list]);
    if (whole.completeSeq === null) return whole;
    const earlier = this.complete?.premises === premises ? this.complete.seq : 0;
    this.complete = { seq: Math.max(earlier, whole.completeSeq), premises };
    return { ...whole, completeSeq: this.complete.seq };
  }

  async page(options: RoundOptions): Promise<RoundPage> {
    const kept = options.round === undefined ? undefined : this.tables.get(options.round);
    const { table, head } = kept ?? (await this.newest());
    if (options.round !== undefined && head.round !== options.round) {
      throw new HttpError(410, 'that round has been replaced; begin again without `round`');
    }
    return { ...head, ...table.page(options) };
  }

  private statuses(view: View): Statuses {
    return Array.from(
      { length: this.storage.partitions },
      (_, partition) => view.sources.get(studySource('security', partition))?.status ?? {},
    );
  }

  private async newest() {
    const { fetched, tables } = this;
    const view = await this.gateway.view();
    const heard = this.statuses(view);
    const isNewer = (partition: number) =>
      (fetched.get(partition)?.status.finishedMs ?? -1) >=
      (heard[partition].finishedMs ?? Infinity);
    const lacking = () => [...heard.keys()].filter((one) => heard[one].insecure && !isNewer(one));
    while (this.fetching) await this.fetching;
    if (lacking().length > 0) {
      await (this.fetching = this.fetch(lacking()).finally(() => (this.fetching = undefined)));
    }
    const rounds = heard.map(({ insecure }, one) => (insecure ? fetched.get(one) : undefined));
    // A shard that has just started has no round yet, whatever the last one said.
    const statuses = rounds.map((one, index) =>
      one === null ? {} : (one?.status ?? heard[index]),
    );
    const times = JSON.stringify(statuses.map(({ seq, finishedMs }) => [seq, finishedMs]));
    const round = createHash('sha256').update(times).digest('base64url').slice(0, 12);
    const seqs = statuses.map(({ seq }, one) =>
      seq !== undefined && seq >= view.lastSeqOf(one) ? Math.max(seq, view.summary.seq) : seq,
    );
    const seq = seqs.includes(undefined) ? null : Math.min(...(seqs as number[]));
    const { state, reason, completeSeq, contingencies, unchecked, insecure } = this.progress(
      view,
      statuses,
    );
    const head = { state, reason, seq, completeSeq, contingencies, unchecked, insecure, round };
    const table = tables.get(round)?.table ?? new RoundTable(rounds.flatMap((one) => one ?? []));
    tables.set(round, { table, head });
    if (tables.size > KEPT_TABLES) tables.delete(tables.keys().next().value!);
    return { table, head };
  }

  private async fetch(partitions: number[]): Promise<void> {
    const request = randomUUID();
    const awaited = new Map(partitions.map((partition) => [partition, new Assembly()]));
    const { listeners } = this.gateway.reports;
    const ask = (signal: AbortSignal) =>
      new Promise<void>((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason as Error));
        listeners.set(request, (reply) => {
          const text =
            reply.type === 'round' ? awaited.get(reply.partition)?.add(reply) : undefined;
          if (text === undefined) return;
          this.fetched.set(reply.partition, JSON.parse(text) as Round | null);
          awaited.delete(reply.partition);
          if (awaited.size === 0) resolve();
        });
        const record = recordOf('rounds', { type: 'wanted', request, partitions });
        this.storage.log.append([record]).catch(reject);
      });
    await this.gateway
      .bounded('a shard has not sent its round', ask)
      .finally(() => listeners.delete(request));
  }
}
