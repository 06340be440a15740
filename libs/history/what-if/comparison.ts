import { CentralityStudy } from '../../studies/centrality/study.js';
import type { Grid } from '../../grid/grid.js';
import type { AlertCandidate, StudyResult } from '../../alerts/study-result.js';
import type { Thresholds } from '../../alerts/thresholds.js';
import { liveFlowOptions } from '../../studies/security/live/model.js';
import { FlowStudy } from '../../studies/security/study.js';
import { powerFlow, powerFlowObstacle } from '../../studies/security/queries.js';
import { IslandingStudy } from '../../studies/islanding/study.js';
import type { WhatIf, WhatIfOptions } from '../schemas.js';
import { busBranch } from '../../topology/bus-branch/bus-branch.js';
import { addMass } from '../../studies/centrality/report.js';

export interface ComparisonOptions extends Required<Pick<WhatIfOptions, 'include' | 'top'>> {
  thresholds: Thresholds;
  /** The PageRank mass of the regions that the grid leaves out. */
  otherRankMass: number;
}

type Column = Map<string, number | null>;
type Shifts = NonNullable<WhatIf['rankings']>['betweenness'];
type AlertChanges = NonNullable<WhatIf['exposures']>;

/** Below this, a difference is the rounding of two separate runs. */
const NOISE = 1e-7;

/** Studies a grid now, and again in `finish`, and says what changed in between. */
export class Comparison {
  private readonly before;

  constructor(
    private readonly grid: Grid,
    private readonly options: ComparisonOptions,
  ) {
    this.before = this.study();
  }

  finish(): Pick<WhatIf, 'rankings' | 'exposures' | 'flows'> {
    const { before } = this;
    const after = this.study();
    return {
      rankings: after.rankings && this.shifts(before.rankings, after.rankings),
      exposures: after.exposures && alertChanges(before.exposures, after.exposures),
      flows: after.flows && {
        alerts: alertChanges(before.flows?.notices, after.flows.notices, after.flows.unsolved),
        ...this.shifts(before.flows?.columns, after.flows.columns),
      },
    };
  }

  private study() {
    const { grid } = busBranch(this.grid);
    const { include, thresholds, otherRankMass } = this.options;
    return {
      rankings: include.includes('rankings') ? rankings(grid, otherRankMass) : undefined,
      exposures: include.includes('exposures')
        ? new IslandingStudy(grid, Infinity)
            .find(thresholds)
            .worst.map(({ candidate }) => candidate)
        : undefined,
      flows: include.includes('flows') ? flows(grid, thresholds) : undefined,
    };
  }

  private shifts<Name extends string>(
    before: Record<Name, Column> | undefined,
    after: Record<Name, Column>,
  ) {
    const names = Object.keys(after) as Name[];
    const lists = names.map((name) => [
      name,
      largestShifts(before?.[name], after[name], this.options.top),
    ]);
    return Object.fromEntries(lists) as Record<Name, Shifts>;
  }
}

function largestShifts(before: Column = new Map(), after: Column, top: number): Shifts {
  const size = (shift: Shifts[number]) => Math.abs((shift.after ?? 0) - (shift.before ?? 0));
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((id) => ({ id, before: before.get(id) ?? null, after: after.get(id) ?? null }))
    .filter((shift) => size(shift) > NOISE * Math.max(1e-3, Math.abs(shift.before ?? 0)))
    .sort((a, b) => size(b) - size(a))
    .slice(0, top);
}

function alertChanges(
  before: AlertCandidate[] = [],
  after: AlertCandidate[],
  unsolved?: StudyResult['unsolved'],
): AlertChanges {
  const gone = new Map(before.map((candidate) => [candidate.key, candidate]));
  const found: AlertChanges = [];
  for (const { key, message, figures } of after) {
    const was = gone.get(key);
    gone.delete(key);
    if (was?.message !== message)
      found.push({ ...figures, state: was ? 'updated' : 'raised', message });
  }
  const covered = new Set(after.flatMap(({ covers = [] }) => covers));
  for (const { key, figures, message, clearedMessage } of gone.values()) {
    const unknown = unsolved === 'all' || figures.buses?.some((bus) => unsolved?.includes(bus));
    if (covered.has(key)) {
      found.push({
        ...figures,
        state: 'cleared',
        message: `Another alert would cover this: ${message}`,
      });
    } else if (unknown) {
      found.push({
        ...figures,
        state: 'updated',
        message: `Not known then, for want of a power flow. Before: ${message}`,
      });
    } else found.push({ ...figures, state: 'cleared', message: clearedMessage });
  }
  return found;
}

function rankings(grid: Grid, otherRankMass: number) {
  const study = new CentralityStudy(grid);
  study.run();
  const [betweenness, pagerank, busLossPairs, lineLossPairs] = [1, 2, 3, 4].map(
    (): Column => new Map(),
  );
  let rankMass = otherRankMass;
  for (const part of study.report()) {
    if ('lines' in part) {
      part.lines.id.forEach((id, row) => lineLossPairs.set(id, part.lines.lossPairs[row]));
      continue;
    }
    part.buses.id.forEach((id, row) => {
      betweenness.set(id, part.buses.betweenness[row]);
      busLossPairs.set(id, part.buses.lossPairs[row]);
      pagerank.set(id, part.buses.rankMass[row]);
    });
    rankMass = addMass(rankMass, part.buses);
  }
  for (const [id, mass] of pagerank) pagerank.set(id, mass && mass / rankMass);
  return { betweenness, pagerank, busLossPairs, lineLossPairs };
}

function flows(grid: Grid, thresholds: Thresholds) {
  if (powerFlowObstacle(grid) !== undefined) return undefined;
  const { buses, lines } = powerFlow(grid, liveFlowOptions(thresholds));
  const columns: Record<'fromMw' | 'loading' | 'vm', Column> = {
    fromMw: new Map(lines.map(({ id, fromMw }) => [id, fromMw])),
    loading: new Map(lines.map(({ id, loading }) => [id, loading])),
    vm: new Map(buses.map(({ id, vm }) => [id, vm])),
  };
  const { notices, unsolved } = new FlowStudy(grid).solve(thresholds);
  return { notices: notices.filter(({ keeps }) => !keeps), unsolved, columns };
}
