// The live power flow and live AC N-1 of one partition. Its parts are in ./live.
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import { LiveIslands } from './live/islands.js';
import { KnownRisks } from './live/known-risks.js';
import { BaseCaseAlerts } from './live/present-alerts.js';
import { RollingStudy } from './live/rolling.js';
import { boundsOf, type FlowThresholds } from './live/thresholds.js';
import { RATED, type Bounds } from '../../powerflow/violations.js';
import type { AlertTask, LiveStudy, StudyTurn } from '../study.js';

export type { FlowThresholds };

interface SecurityFindings {
  notices: AlertCandidate[];
  status: Record<string, unknown>;
}

export class SecurityStudy implements LiveStudy {
  readonly alertTasks: AlertTask[] = [
    { name: 'flow', run: ({ thresholds }) => this.solve(thresholds) },
    { name: 'security', sliced: true, run: (turn) => this.runSlice(turn) },
  ];
  private readonly islands: LiveIslands;
  private readonly present: BaseCaseAlerts;
  private readonly known: KnownRisks;
  private readonly rolling: RollingStudy;
  private bounds: Bounds = RATED;
  /** What every result depends on, beside the elements. */
  private premises: unknown[] = [];
  private energised = 0;
  private solves = 0;
  private completeSeq: number | null = null;

  constructor(private readonly grid: Grid) {
    this.islands = new LiveIslands(grid);
    this.present = new BaseCaseAlerts(grid);
    this.known = new KnownRisks(grid);
    this.rolling = new RollingStudy(grid, this.islands, this.known);
  }

  beforeChange(change: Change): void {
    this.islands.note(change);
    if (change.action !== 'outage' && change.action !== 'restore') this.known.normalStateChanged();
  }

  busMoved(bus: number): void {
    this.islands.forget(bus);
    this.known.forget(bus);
  }

  /** The base and the DC links bear on every flow. */
  attributesChanged(): void {
    for (const bus of this.grid.buses.inOrder()) this.busMoved(bus);
  }

  /** Solves the islands that have changed, and returns all that the present power flow shows. */
  solve(thresholds: FlowThresholds): SecurityFindings {
    this.catchUp(thresholds);
    const { notices: candidates, totals } = this.present.list();
    return {
      notices: candidates,
      status: { islands: this.energised, solves: this.solves, ...totals },
    };
  }

  /** Advances the live AC N-1 of the state at `seq`, and returns all that it has found. */
  advance(
    seq: number,
    thresholds: FlowThresholds,
    budgetMs: number,
  ): SecurityFindings & { done: boolean } {
    this.catchUp(thresholds);
    this.rolling.advance(seq, this.bounds, budgetMs);
    const { checked, total } = this.rolling;
    const listed = this.rolling.list(this.bounds);
    const done = checked === total;
    if (done) this.completeSeq = seq;
    const status = {
      seq,
      contingencies: total,
      checked,
      coverage: done ? 1 : checked / total,
      completeSeq: this.completeSeq,
      insecure: listed.insecure,
      notices: listed.total,
      staleNotices: listed.stale.length,
      oldestSeq: Math.min(seq, ...listed.stale.map((candidate) => candidate.seq)),
    };
    return { notices: listed.notices, status, done };
  }

  private runSlice({ seq, thresholds, budgetMs }: StudyTurn) {
    const { done, ...findings } = this.advance(seq, thresholds, budgetMs);
    // Until it has been round once, it cannot say that a former owner's alert is over.
    return { ...findings, partial: this.completeSeq === null, unfinished: !done };
  }

  private catchUp(thresholds: FlowThresholds): void {
    const { baseMva, dcLinks } = this.grid.attributes;
    const bounds = boundsOf(thresholds);
    const premises = [baseMva, dcLinks, bounds.loading, bounds.loadingMargin, bounds.vmMargin];
    const differs = (now: unknown, index: number) =>
      now !== this.premises[index] && JSON.stringify(now) !== JSON.stringify(this.premises[index]);
    if (premises.some(differs)) {
      this.islands.markAll();
      this.known.forgetAll();
      this.bounds = bounds;
    }
    this.premises = premises;
    this.solves += this.islands.update({
      arrived: (island, flow, former) => {
        this.energised++;
        this.present.judge(island, flow, former, bounds);
        this.rolling.admit(island, flow, former);
      },
      retired: (island) => {
        this.energised--;
        this.present.retire(island);
        this.rolling.retire(island);
      },
    });
  }
}
