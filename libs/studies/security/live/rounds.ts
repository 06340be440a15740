// The live AC security analysis of one partition. A round takes one state and solves its whole
// list, while the grid moves on.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { Change } from '../../../grid/change.js';
import type { Grid } from '../../../grid/grid.js';
import { linkedRegionsAround } from '../../../grid/region.js';
import { viewOf } from '../../../topology/bus-branch/bus-branch.js';
import type { GridObserver, StudyFindings } from '../../study.js';
import { Batches, type Batch } from './batches.js';
import { endingOf } from './endings.js';
import { isBare } from './islands.js';
import { joinSolved, writeJob, writeState, type Brief, type Solved } from './job.js';
import { unpackList, type LiveList, type PackedList } from './list.js';
import { listedParts } from './listed-parts.js';
import { liveSettings, marginsOf, type FlowThresholds } from './model.js';
import { isDrift, joinChanges, noChanges, RecentChanges } from './recent-changes.js';
import { RiskAlerts } from './risk-alerts.js';
import { deadbandOf } from './risk-words.js';
import { riskKey, risksOf, type Risk } from './risks.js';
import { Coverage, type Round } from './round-status.js';

/** Resolves to the result of each slice. An urgent job goes before those that wait. */
export type Solve = (job: string, slices: number, urgent?: boolean) => Promise<Solved[]>;

/** Contingencies in a slice: enough to fill the kernel's lanes, or fewer where faults are solved singly. */
const SLICE = { plain: 192, nodeBreaker: 48 };
/** A round that takes less needs no quick pass ahead of it. */
const QUICK_FROM_MS = 300;

export class Rounds implements GridObserver {
  readonly followsSwitches = true;
  latest: Round | undefined;
  /** With its nodes and switches. */
  private readonly grid: Grid;
  private readonly batches: Batches;
  private readonly recent: RecentChanges;
  private readonly alerts: RiskAlerts;
  private readonly coverage = new Coverage();
  private thresholds!: FlowThresholds;
  private list: LiveList & { digest?: string } = {};
  private premises = '';
  /** Those that the running round is the first to see. */
  private running = noChanges();

  constructor(
    private readonly view: Grid,
    private readonly solve: Solve,
  ) {
    const grid = (this.grid = viewOf(view).source);
    this.batches = new Batches(grid);
    this.recent = new RecentChanges(grid);
    this.alerts = new RiskAlerts(grid);
  }

  beforeChange(change: Change): void {
    this.batches.note(change);
    this.recent.beforeChange(change);
  }

  afterChange({ kind, action }: Change, slot: number): void {
    if (kind === 'bus' && action === 'add') this.batches.touch(slot);
  }

  busMoved(bus: number): void {
    this.batches.touch(bus);
    this.alerts.known.forget(bus);
    this.recent.busMoved();
  }

  attributesChanged(): void {
    this.premises = '';
  }

  configure(thresholds: FlowThresholds, list?: PackedList): void {
    this.thresholds = thresholds;
    if (list?.digest !== this.list.digest)
      this.list = { ...unpackList(list), digest: list?.digest };
  }

  /** The state that was last taken has lasted until the event of this seq. */
  supersede(seq: number): void {
    this.coverage.end(seq);
  }

  get wantsQuickPass(): boolean {
    return (this.latest?.status.roundMs ?? 0) >= QUICK_FROM_MS;
  }

  /** Takes the state at once, so the grid may change as soon as this has been called. One at a time. */
  async run(seq: number): Promise<StudyFindings & { drift: boolean }> {
    const { grid, batches, alerts, thresholds } = this;
    const startMs = performance.now();
    const brief = this.takePremises();
    const changes = (this.running = this.recent.take());
    const span = this.coverage.begin(seq);
    const ended = [...alerts.standing].flatMap(([key, risk]) => {
      const message = endingOf(this.view, risk);
      return message === undefined ? [] : [[key, { message }] as const];
    });
    const bare = isBare(grid);
    const due = bare ? [] : batches.renew().filter((batch) => !batch.bare);
    const listed = listedParts(grid, batches, (due.length > 0 && this.list.contingencies) || []);
    const unmonitored = bare ? grid.buses.count : 0;
    const [digest, lines] = [this.list.digest, grid.lines.count];
    const jobs = due.map((batch) =>
      this.runBatch(batch, { ...brief, listed: listed.get(batch) ?? [] }),
    );
    const failure = (await Promise.allSettled(jobs)).find(({ status }) => status === 'rejected');
    this.running = noChanges();
    if (failure) {
      this.premises = '';
      throw (failure as PromiseRejectedResult).reason;
    }
    const all = [...batches.all];
    const solved = joinSolved(all.flatMap((batch) => batch.solved ?? []));
    const fading = joinSolved(all.flatMap((batch) => batch.fading ?? []));
    const roundMs = Math.round(performance.now() - startMs);
    const margins = marginsOf(thresholds);
    const leavesRoom = roundMs >= QUICK_FROM_MS || this.wantsQuickPass;
    const findings = alerts.ofRound(seq, { solved, fading }, changes, { margins, leavesRoom });
    const status = this.coverage.conclude(span, solved, {
      monitoredBuses: all.reduce((sum, batch) => sum + batch.monitored, 0),
      unmonitoredBuses: all.reduce((sum, batch) => sum + batch.unmonitored, unmonitored),
      settings: { ...brief.settings, include: brief.include },
      ...{ lines, roundMs, notices: alerts.total, list: digest },
    });
    this.latest = { status, outcomes: solved.outcomes, places: solved.places };
    const kept = new Set(findings.notices.map(({ key }) => key));
    const gone = Object.fromEntries(ended.filter(([key]) => !kept.has(key)));
    return { ...findings, ended: { ...gone, ...findings.ended }, status, drift: isDrift(changes) };
  }

  /** The standing risks, and the contingencies nearest to what has been switched since the last round. */
  async quickPass(seq: number): Promise<AlertCandidate[]> {
    const { grid, batches, alerts } = this;
    const brief = this.brief();
    const outdated = batches.outdated.filter(({ bare }) => !bare);
    if (outdated.length === 0 || this.premises !== this.premisesOf(brief)) return [];
    const changes = joinChanges(this.running, this.recent.pending);
    const near = changes.switchings.flatMap(({ buses }) => buses);
    const ids = Array.from(
      alerts.standing.values(),
      ({ harms }) => harms[0].outcome.contingency.id,
    );
    if (near.length + ids.length === 0) return [];
    const seeds = outdated
      .flatMap(({ buses }) => buses)
      .filter((bus) => grid.buses.ids[bus] !== undefined);
    const state = writeState(grid, [...linkedRegionsAround(grid, seeds)]);
    const parts = listedParts(grid, batches, this.list.contingencies ?? []);
    const listed = outdated.flatMap((batch) => parts.get(batch) ?? []);
    const margins = marginsOf(this.thresholds);
    const job = writeJob({ ...brief, listed, only: { ids, near } }, state);
    const [solved] = await this.solve(job, 1, true);
    return seq > this.latest!.status.seq ? alerts.ofQuickPass(seq, solved, changes, margins) : [];
  }

  private brief(): Brief {
    const usual = this.grid.hasSwitches ? 'faults' : 'lines';
    const { include = [usual, 'generators'] } = this.list;
    return { settings: liveSettings(this.thresholds), include, listed: [] };
  }

  private premisesOf(brief: Brief): string {
    return JSON.stringify([brief, this.list.digest]);
  }

  /** When what every result depends on has changed, nothing is kept. */
  private takePremises(): Brief {
    const brief = this.brief();
    if (this.premises === this.premisesOf(brief)) return brief;
    this.premises = this.premisesOf(brief);
    this.batches.touchAll();
    this.alerts.known.forgetAll();
    this.coverage.forget();
    this.recent.attributesChanged();
    return brief;
  }

  private async runBatch(batch: Batch, brief: Brief): Promise<void> {
    const { grid, alerts } = this;
    const state = writeState(grid, batch.buses);
    const margins = marginsOf(this.thresholds);
    const marginal = this.marginalRisks(batch);
    const share = batch.buses.length / grid.buses.count;
    const cases = share * (grid.lines.count + grid.generators.count) + brief.listed.length;
    const slices = Math.ceil(cases / (grid.hasSwitches ? SLICE.nodeBreaker : SLICE.plain)) || 1;
    const solve = async (extra: Partial<Brief>, count = slices) =>
      joinSolved(await this.solve(writeJob({ ...brief, ...extra }, state), count));
    const learns = alerts.known.begin(batch.buses);
    const isNormal = () => ![grid.buses, ...grid.equipment].some((table) => table.hasAbnormal());
    const [solved, normal] = await Promise.all([
      solve({}),
      learns && !isNormal() ? solve({ normal: true }) : undefined,
    ]);
    if (learns) alerts.known.learn((normal ?? solved).outcomes);
    batch.solved = solved;

    const found = marginal.length > 0 ? risksOf(solved.outcomes) : undefined;
    const missing = marginal.filter(({ key }) => !found!.has(key));
    if (missing.length === 0) return;
    const ids = missing.flatMap(({ harms }) =>
      harms.slice(0, 3).map((harm) => harm.outcome.contingency.id),
    );
    const keys = new Set(missing.map(({ key }) => key));
    batch.fading = await solve({ margins, only: { ids, near: [] } }, 1);
    for (const outcome of batch.fading.outcomes) {
      const breaches = outcome.breaches.filter((one) => one.within && keys.has(riskKey(one)));
      Object.assign(outcome, { breaches, diverged: false, lackingMw: 0 });
    }
  }

  /** The standing risks that lie so near to their limits that a deadband may keep them. */
  private marginalRisks(batch: Batch): Risk[] {
    const margins = marginsOf(this.thresholds);
    return [...this.alerts.standing.values()].filter(({ harms: [harm] }) => {
      const { breach, outcome } = harm;
      if (!breach || Math.abs(breach.value - breach.limit) >= 2 * deadbandOf(harm, margins))
        return false;
      return outcome.at.some((id) => this.batches.at(this.grid.buses.find(id)) === batch);
    });
  }
}
