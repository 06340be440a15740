// The live power flow of one partition. Its parts, and the rounds of contingencies, are in ./live.
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { counted } from '../../grid/prose.js';
import type { GridObserver, StudyFindings } from '../study.js';
import { FlowAlerts } from './live/flow-alerts.js';
import { judgeIsland, type FlowFinding, type IslandState } from './live/flow-findings.js';
import { isBare, LiveIslands } from './live/islands.js';
import { liveFlowOptions, liveSettings, marginsOf, type FlowThresholds } from './live/model.js';
import { noChanges, type Changes } from './live/recent-changes.js';
import { NOT_MONITORED } from './live/round-status.js';
import { boundsOf } from './settings.js';

const figure = (value: number) => (Number.isFinite(value) ? Number(value.toFixed(3)) : undefined);

export class FlowStudy implements GridObserver {
  private readonly islands: LiveIslands<IslandState>;
  private readonly states = new Set<IslandState>();
  private readonly alerts: FlowAlerts;
  /** What every result depends on, beside the elements. */
  private premises = '';
  private solves = 0;

  constructor(private readonly grid: Grid) {
    this.islands = new LiveIslands(grid);
    this.alerts = new FlowAlerts(grid, (bus) => this.islands.isEnergised(bus));
  }

  beforeChange(change: Change): void {
    this.islands.note(change);
  }

  busMoved(bus: number): void {
    this.islands.forget(bus);
  }

  /** The base and the DC links bear on every flow. */
  attributesChanged(): void {
    this.islands.markAll();
  }

  /** Solves the islands that have changed, and returns all that the power flow shows. */
  solve(thresholds: FlowThresholds, changes: Changes = noChanges()): StudyFindings {
    this.catchUp(thresholds);
    const findings: FlowFinding[] = [];
    const unsolved: string[][] = [];
    let [maxLoading, minVm, maxVm] = [-Infinity, Infinity, -Infinity];
    for (const island of this.states) {
      for (const finding of island.findings) findings.push(finding);
      if (island.unsolved) unsolved.push(island.unsolved);
      maxLoading = Math.max(maxLoading, island.maxLoading);
      minVm = Math.min(minVm, island.minVm);
      maxVm = Math.max(maxVm, island.maxVm);
    }
    const count = (...kinds: FlowFinding['kind'][]) =>
      findings
        .filter(({ kind }) => kinds.includes(kind))
        .reduce((sum, { members, fading }) => sum + members.length - fading.length, 0);
    const status = {
      ...this.stateWith(unsolved.length),
      islands: this.states.size,
      solves: this.solves,
      overloads: count('overload'),
      voltageViolations: count('low', 'high'),
      unsolvedIslands: unsolved.length,
      shortIslands: count('shortfall'),
      notices: findings.filter(({ members, fading }) => members.length > fading.length).length,
      ...{ maxLoading: figure(maxLoading), minVm: figure(minVm), maxVm: figure(maxVm) },
    };
    return { ...this.alerts.list(findings, unsolved.flat(), changes), status };
  }

  private stateWith(unsolved: number): { state: string; reason?: string } {
    const { grid } = this;
    if (unsolved > 0) {
      const reason = `${counted(unsolved, 'energised island has', 'energised islands have')} no power flow`;
      return { state: 'no-solution', reason };
    }
    const blind = grid.buses.count > 0 && (isBare(grid) || grid.generators.count === 0);
    return blind ? { state: 'not-monitored', reason: NOT_MONITORED } : { state: 'current' };
  }

  private catchUp(thresholds: FlowThresholds): void {
    const { grid, states } = this;
    const options = liveFlowOptions(thresholds);
    const permanent = { ...liveSettings(thresholds), rating: 'permanent' as const };
    const bounds = { ...boundsOf(permanent), ...marginsOf(thresholds) };
    const premises = JSON.stringify([options, bounds]);
    if (premises !== this.premises) this.islands.markAll();
    this.premises = premises;
    this.solves += this.islands.update(options, {
      arrived(flow) {
        const island = judgeIsland(grid, flow, bounds);
        states.add(island);
        return island;
      },
      retired: (island) => void states.delete(island),
    });
  }
}
