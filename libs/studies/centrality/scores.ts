import { fit, NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import type { BusRows, LineRows, ReportPart } from './report.js';
import type { Table } from '../../grid/table.js';
import { viewOf, type BusBranch } from '../../topology/bus-branch/bus-branch.js';

/** What the studies found, by slot. */
export class CentralityScores {
  /** The slot of the island's first bus in file order, or NONE. */
  island = new Int32Array(0);
  degree = new Int32Array(0);
  betweenness = new Float64Array(0);
  rankMass = new Float64Array(0);
  busLossPairs = new Float64Array(0);
  /** Meaningful only for lines that conduct. */
  lineLossPairs = new Float64Array(0);

  constructor(private readonly grid: Grid) {}

  /** Makes room for every slot of the grid. */
  reserve(): void {
    const lastBus = this.grid.buses.ids.length - 1;
    this.island = fit(this.island, lastBus, NONE);
    this.degree = fit(this.degree, lastBus);
    this.betweenness = fit(this.betweenness, lastBus);
    this.rankMass = fit(this.rankMass, lastBus);
    this.busLossPairs = fit(this.busLossPairs, lastBus);
    this.lineLossPairs = fit(this.lineLossPairs, this.grid.lines.ids.length - 1);
  }

  clearBus(bus: number): void {
    this.island[bus] = NONE;
    this.degree[bus] = this.betweenness[bus] = this.rankMass[bus] = this.busLossPairs[bus] = 0;
  }

  *parts(rowsPerPart: number): Generator<ReportPart> {
    const { buses, lines } = this.grid;
    const view = viewOf(this.grid);
    const isView = view.source !== this.grid;
    for (const slots of slices(view.source.buses, rowsPerPart, (node) => view.counts(node))) {
      yield { buses: { ...this.busRows(view, slots), ...(isView && { gridMass: 0 }) } };
    }
    if (isView) {
      const gridMass = buses.inOrder().reduce((sum, bus) => sum + this.rankMass[bus], 0);
      yield { buses: { ...this.busRows(view, []), gridMass } };
    }
    for (const slots of slices(lines, rowsPerPart)) yield { lines: this.lineRows(slots) };
  }

  /** A busbar section has the scores of its electrical bus. */
  private busRows(view: BusBranch, nodes: number[]): BusRows {
    const { buses } = this.grid;
    const slots = nodes.map((node) => view.busOf(node));
    return {
      ...elementRows(view.source.buses, nodes),
      island: slots.map((bus) => (this.island[bus] === NONE ? null : buses.id(this.island[bus]))),
      degree: slots.map((bus) => this.degree[bus]),
      betweenness: slots.map((bus) => this.betweenness[bus]),
      rankMass: slots.map((bus) => this.rankMass[bus]),
      lossPairs: slots.map((bus) => this.busLossPairs[bus]),
    };
  }

  private lineRows(slots: number[]): LineRows {
    const { grid } = this;
    return {
      ...elementRows(grid.lines, slots),
      lossPairs: slots.map((line) => (grid.conducts(line) ? this.lineLossPairs[line] : 0)),
    };
  }
}

function elementRows(table: Table, slots: number[]): Omit<LineRows, 'lossPairs'> {
  return {
    id: slots.map((slot) => table.id(slot)),
    order: slots.map((slot) => table.order[slot]),
    inService: slots.map((slot) => table.inService(slot)),
  };
}

function* slices(
  table: Table,
  length: number,
  wanted?: (slot: number) => boolean,
): Generator<number[]> {
  let slots: number[] = [];
  for (let slot = 0; slot < table.ids.length; slot++) {
    if (table.ids[slot] === undefined || wanted?.(slot) === false) continue;
    if (slots.push(slot) < length) continue;
    yield slots;
    slots = [];
  }
  if (slots.length > 0) yield slots;
}
