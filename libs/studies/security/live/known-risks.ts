// The risks that a grid runs even in its normal state. They are learnt the first time that each
// outage is studied; if the island is not normal then, from a second solve of the normal state.
import { fit, NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import { CLOSED, NORMALLY_IN_SERVICE, type Table } from '../../../grid/table.js';
import { IslandSearch } from '../../../grid/island-search.js';
import { OutageStudy } from '../outage-study.js';
import { solveIsland } from '../../../powerflow/solve-island.js';
import type { Bounds } from '../../../powerflow/violations.js';
import { riskKey, risksOf, type Risk } from './risks.js';
import { normalStateOf, temporarily, type NormalState } from '../../../grid/temporary-change.js';

/** A known risk is news again once it has grown by 5% of a rating, or by 0.01 p.u. */
const GROWN_SEVERITY = 0.05;

const isAsNormal = ({ status }: Table, slot: number) =>
  status[slot] === 0 || status[slot] === CLOSED;

/** Whether an island, and all that touches it, is in its normal state. */
export function isNormal({ buses, lines, generators }: Grid, island: number[]): boolean {
  for (const bus of island) {
    if (!isAsNormal(buses, bus)) return false;
    for (let t = lines.terminals.first(bus); t !== NONE; t = lines.terminals.next(t)) {
      if (
        !isAsNormal(lines, lines.terminals.line(t)) ||
        !isAsNormal(buses, lines.terminals.farBus(t))
      )
        return false;
    }
    const units = generators.terminals;
    for (let unit = units.first(bus); unit !== NONE; unit = units.next(unit)) {
      if (!isAsNormal(generators, unit)) return false;
    }
  }
  return true;
}

export class KnownRisks {
  private readonly severity = new Map<string, number>();
  private learnt = new Uint8Array(0);
  private readonly search: IslandSearch;
  private normalState: NormalState | undefined;
  private normal: { buses: Set<number>; shortfallMw: number; study?: OutageStudy } | undefined;

  constructor(private readonly grid: Grid) {
    this.search = new IslandSearch(grid);
  }

  /** One that is `reported` already must shrink further to be known again. */
  covers({ key, severity }: Risk, reported: boolean): boolean {
    return severity <= (this.severity.get(key) ?? -Infinity) + GROWN_SEVERITY / (reported ? 2 : 1);
  }

  learn(line: number, risks: Risk[], islandIsNormal: boolean, bounds: Bounds): void {
    this.learnt = fit(this.learnt, line);
    if (this.learnt[line] || (risks.length === 0 && !islandIsNormal)) return;
    this.learnt[line] = 1;
    for (const { key, severity } of islandIsNormal ? risks : this.normalRisks(line, bounds)) {
      this.severity.set(key, Math.max(severity, this.severity.get(key) ?? -Infinity));
    }
  }

  /** After any change but one of status. */
  normalStateChanged(): void {
    this.normalState = this.normal = undefined;
  }

  forgetAll(): void {
    this.severity.clear();
    this.learnt.fill(0);
    this.normalStateChanged();
  }

  /** A bus and its lines, which are arriving or leaving. */
  forget(bus: number): void {
    const { buses, lines } = this.grid;
    this.normalStateChanged();
    if (this.learnt.length === 0) return;
    for (const kind of ['low', 'high'] as const) this.severity.delete(riskKey(kind, buses.id(bus)));
    for (let t = lines.terminals.first(bus); t !== NONE; t = lines.terminals.next(t)) {
      if (lines.terminals.line(t) < this.learnt.length) this.learnt[lines.terminals.line(t)] = 0;
      for (const kind of ['overload', 'unsolved', 'shortfall'] as const) {
        this.severity.delete(riskKey(kind, lines.id(lines.terminals.line(t))));
      }
    }
  }

  private normalRisks(line: number, bounds: Bounds): Risk[] {
    const { grid, search } = this;
    if (!grid.conducts(line, NORMALLY_IN_SERVICE)) return [];
    return temporarily((change) => {
      change.setNormal((this.normalState ??= normalStateOf(grid)));
      const bus = grid.lines.bus(line);
      if (!this.normal?.buses.has(bus)) {
        const [buses] = search.around([bus]);
        const flow = solveIsland(grid, buses);
        const study = flow.solution && new OutageStudy(grid, search, flow, bounds);
        this.normal = { buses: new Set(buses), shortfallMw: flow.shortfallMw, study };
      }
      const after = this.normal.study?.run({ lines: [line], buses: [], generators: [] });
      return after ? risksOf(grid, line, after, this.normal.shortfallMw) : [];
    });
  }
}
