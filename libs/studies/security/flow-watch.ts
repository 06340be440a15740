// The live power flow and rolling N-1 of one partition. Its parts are in ./live.
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import type { AlertCandidate } from '../../alerts/study-result.js';
import { LiveIslands } from './live/islands.js';
import { KnownRisks } from './live/known-risks.js';
import { PresentCandidates } from './live/present-alerts.js';
import { RollingStudy } from './live/rolling.js';
import { boundsOf, type FlowThresholds } from './live/thresholds.js';
import { RATED, type Bounds } from '../../powerflow/violations.js';

export type { FlowThresholds };

export interface Outcome {
  notices: AlertCandidate[];
  status: Record<string, unknown>;
}

export class FlowWatch {
  private readonly islands: LiveIslands;
  private readonly present: PresentCandidates;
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
    this.present = new PresentCandidates(grid);
    this.known = new KnownRisks(grid);
    this.rolling = new RollingStudy(grid, this.islands, this.known);
  }

  /** Call just before the grid applies a change. */
  note(change: Change): void {
    this.islands.note(change);
    if (change.action !== 'outage' && change.action !== 'restore') this.known.normalStateChanged();
  }

  /** Call for each bus of a region that has just been installed, or is about to be removed. */
  touch(bus: number): void {
    this.islands.forget(bus);
    this.known.forget(bus);
  }

  /** Solves the islands that have changed, and returns all that the present power flow shows. */
  solve(thresholds: FlowThresholds): Outcome {
    this.catchUp(thresholds);
    const { notices: candidates, totals } = this.present.list();
    return {
      notices: candidates,
      status: { islands: this.energised, solves: this.solves, ...totals },
    };
  }

  /** Advances the rolling N-1 of the state at `seq`, and returns all that it has found. */
  screen(seq: number, thresholds: FlowThresholds, budgetMs: number): Outcome & { done: boolean } {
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
