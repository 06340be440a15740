import { Study } from '../../libs/studies/centrality/study.js';
import { messageOf } from '../../libs/grid/errors.js';
import type { Grid } from '../../libs/grid/grid.js';
import { studySource } from '../../libs/alerts/study-result.js';
import { regionsAround } from '../../libs/grid/region.js';
import { installChunk } from '../../libs/grid/chunk.js';
import { resolveThresholds, type Thresholds } from '../../libs/alerts/thresholds.js';
import type { Totals } from '../../libs/topology/totals.js';
import { FlowWatch } from '../../libs/studies/security/flow-watch.js';
import { ExposureWatch } from '../../libs/studies/islanding/exposure-watch.js';
import { PackingOutbox } from '../../libs/stages/codec.js';
import type { Messages, Operation } from '../../libs/stages/messages.js';
import type { CheckpointEntries } from '../../libs/log/ports.js';
import { restoreGrid } from '../../libs/stages/saved-grid.js';
import { readEntry } from '../../libs/stages/saved-map.js';
import { ResultPublisher, type Findings } from './result-publisher.js';
import type { Followed, FromThread } from './study-protocol.js';

/** Keeps a reply within one record even if every id is as long as allowed. */
const REPORT_ROWS = 500;
/** The rolling N-1 works this long at a time, then lets events and other partitions in. */
const SECURITY_SLICE_MS = 100;
/** After a long ranking, the studies that raise alerts get as long to themselves, up to this. */
const LONGEST_RANKING_PAUSE_MS = 60_000;

type Watch = 'exposure' | 'flow' | 'security';

/** A study thread's own copy of one partition, so that a study never holds up the shard. */
export class Replica {
  private readonly grid: Grid;
  private readonly study: Study;
  private readonly exposures: ExposureWatch;
  private readonly flows: FlowWatch;
  private readonly publishers = new Map<Watch, ResultPublisher>();
  private thresholds: Thresholds;
  private settled = true;
  private stale = { alerts: true, rankings: true, security: true };
  private rankAfterMs = 0;
  /** Until the rolling N-1 has been round once, it cannot say that a former owner's alert is over. */
  private securityPartial = true;

  constructor(
    private readonly partition: number,
    entries: CheckpointEntries,
    private seq: number,
    private readonly post: (message: FromThread) => void,
  ) {
    this.grid = restoreGrid(entries);
    this.thresholds = resolveThresholds(readEntry(entries, 'thresholds'));
    this.study = new Study(this.grid);
    this.exposures = new ExposureWatch(this.grid);
    this.flows = new FlowWatch(this.grid);
  }

  follow({ operation, last, seq, totals }: Followed): void {
    this.settled = last;
    this.seq = seq;
    if (operation.type !== 'report') this.apply(operation);
    // A request that is met again after a restart has long been given up.
    else if (operation.expiresMs > Date.now()) this.answer(operation.request, totals!);
  }

  /** Does one turn of work on the newest state, however many events led to it. Returns whether any is left. */
  work(): boolean {
    if (!this.settled) return false;
    const { stale, thresholds } = this;
    if (stale.alerts) {
      stale.alerts = false;
      this.watch('exposure', () => this.exposures.run(thresholds));
      this.watch('flow', () => this.flows.solve(thresholds));
    }
    if (stale.rankings && performance.now() >= this.rankAfterMs) this.rank();
    if (stale.security) {
      stale.security = false;
      this.watch('security', () => {
        const { done, ...findings } = this.flows.screen(this.seq, thresholds, SECURITY_SLICE_MS);
        stale.security = !done;
        this.securityPartial &&= !done;
        return { ...findings, partial: this.securityPartial };
      });
    }
    return stale.rankings || stale.security;
  }

  close(): void {
    for (const publisher of this.publishers.values()) publisher.cancel();
  }

  private watch(name: Watch, run: () => Findings): void {
    const { partition, seq } = this;
    const startMs = performance.now();
    let findings: Findings;
    try {
      findings = run();
    } catch (error) {
      const reason = messageOf(error);
      this.post({ type: 'failed', partition, seq, reason });
      findings = { notices: [], partial: true, status: { failed: reason } };
    }
    const seconds = (performance.now() - startMs) / 1000;
    this.post({
      type: 'studied',
      partition,
      seq,
      run: { study: name, incremental: 0, full: 0 },
      seconds,
    });
    const publisher =
      this.publishers.get(name) ??
      new ResultPublisher(studySource(name, partition), this.grid, (studyResult) =>
        this.send('results', studyResult),
      );
    this.publishers.set(name, publisher);
    publisher.announce(seq, findings);
  }

  /** Screening, PageRank and betweenness. Returns the reason if they fail. */
  private rank(): string | undefined {
    const { partition, seq } = this;
    const begunMs = performance.now();
    let startMs = begunMs;
    this.stale.rankings = false;
    try {
      this.study.run((run) => {
        const seconds = (performance.now() - startMs) / 1000;
        this.post({ type: 'studied', partition, seq, run, seconds });
        startMs = performance.now();
      });
      return undefined;
    } catch (error) {
      const reason = messageOf(error);
      this.post({ type: 'failed', partition, seq, reason });
      return reason;
    } finally {
      const nowMs = performance.now();
      this.rankAfterMs = nowMs + Math.min(LONGEST_RANKING_PAUSE_MS, nowMs - begunMs);
    }
  }

  private apply(operation: Operation): void {
    const { grid } = this;
    this.stale = { alerts: true, rankings: true, security: true };
    if (operation.type === 'change') {
      this.exposures.note(operation.change);
      this.flows.note(operation.change);
      this.study.apply(operation.change);
    } else if (operation.type === 'thresholds') {
      this.thresholds = operation.thresholds;
    } else if (operation.type === 'attributes') {
      grid.attributes = operation.attributes;
      // The base and the DC links bear on every flow.
      for (const bus of grid.buses.inOrder()) this.flows.touch(bus);
    } else if (operation.type === 'install') {
      const slots = installChunk(grid, operation.section);
      if (operation.section.kind === 'bus') for (const bus of slots) this.touch(bus);
    } else if (operation.type === 'drop') {
      const region = regionsAround(grid, [grid.buses.find(operation.bus)]);
      for (const bus of region) this.touch(bus);
      for (const bus of region) grid.removeBus(bus);
    }
  }

  private touch(bus: number): void {
    this.study.touch(bus);
    this.exposures.touch(bus);
    this.flows.touch(bus);
  }

  private answer(request: string, totals: Totals): void {
    const { partition, seq } = this;
    const reason = this.rank();
    if (reason !== undefined)
      return this.send('reports', { type: 'failed', request, partition, reason });
    let index = 0;
    for (const part of this.study.report(REPORT_ROWS)) {
      this.send('reports', { type: 'part', request, partition, index: index++, part });
    }
    this.send('reports', { type: 'end', request, partition, seq, totals });
  }

  private send<T extends 'reports' | 'results'>(topic: T, message: Messages[T]): void {
    const outbox = new PackingOutbox();
    outbox.send(topic, message);
    this.post({ type: 'reply', partition: this.partition, records: outbox.take() });
  }
}
