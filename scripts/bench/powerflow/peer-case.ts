// Hands grids to the Python peers, as MATPOWER's matrices. Buses are numbered from 1 in file order.
import type { Grid } from '../../../libs/grid/grid.js';
import type { Table } from '../../../libs/grid/table.js';
import { askPython } from '../python.js';

const UNLIMITED = 1e9;
const BUS_TYPES: Record<string, number> = { pv: 2, reference: 3 };

/** For a grid as it was read, whose slots are its rows. */
export function peerCase({ buses, lines, generators, attributes }: Grid): object {
  const read = (table: Table, slot: number, absent: Record<string, number>) =>
    Object.entries(absent).map(([name, value]) => table.number(name, slot, value));
  return {
    version: '2',
    baseMVA: attributes.baseMva ?? 100,
    bus: buses
      .inOrder()
      .map((bus) => [
        bus + 1,
        buses.inService(bus) ? (BUS_TYPES[String(buses.notes.get(bus)?.busType)] ?? 1) : 4,
        ...read(buses, bus, { loadMw: 0, loadMvar: 0, shuntMw: 0, shuntMvar: 0, area: 1 }),
        ...read(buses, bus, { vm: 1, vaDeg: 0, kv: 100, zone: 1, maxVm: 2, minVm: 0 }),
      ]),
    gen: generators
      .inOrder()
      .map((unit) => [
        generators.bus(unit) + 1,
        ...read(generators, unit, { mw: 0, mvar: 0, maxMvar: UNLIMITED, minMvar: -UNLIMITED }),
        ...read(generators, unit, { vm: 1, baseMva: 100 }),
        Number(generators.inService(unit)),
        ...read(generators, unit, { maxMw: UNLIMITED, minMw: 0 }),
        ...new Array<number>(11).fill(0),
      ]),
    branch: lines
      .inOrder()
      .map((line) => [
        lines.bus(line, 0) + 1,
        lines.bus(line, 1) + 1,
        ...read(lines, line, { r: 0, x: 0, b: 0, ratingMva: 0, shortTermMva: 0, emergencyMva: 0 }),
        ...read(lines, line, { tap: 0, shiftDeg: 0 }),
        Number(lines.inService(line)),
        -360,
        360,
      ]),
  };
}

/** By row. Angles are relative to the reference. */
export interface PeerFlow {
  vm: number[];
  vaDeg: number[];
  fromMw: number[];
  mvar: number[];
}

export type PypowerFlows = Record<'ac' | 'dc' | 'reactiveLimits', PeerFlow>;

export const askPypower = (grids: Grid[]): PypowerFlows[] =>
  askPython('powerflow/pypower_flows.py', ['PYPOWER', 'scipy'], grids.map(peerCase));
