// Shedding load and curtailing generation, each in proportion over some nodes.
import { LOAD_POWERS, ownLoad } from '../../grid/bus-load.js';
import type { Grid } from '../../grid/grid.js';
import { isForming, unitsAt } from '../../powerflow/supply.js';

/** Active power, and a way to keep only a share of it and of its reactive power. */
interface Injection {
  drawnMw: number;
  scale(kept: number): void;
}

function* injectionsAt(grid: Grid, node: number): Generator<Injection> {
  const { buses, loads, generators } = grid;
  yield {
    drawnMw: ownLoad(grid, node),
    scale(kept) {
      for (const names of LOAD_POWERS) {
        const dropped = (1 - kept) * ownLoad(grid, node, names);
        buses.setNumber(names[0], node, buses.number(names[0], node, 0) - dropped);
      }
    },
  };
  const units = unitsAt(grid, node).filter((unit) => !isForming(grid, unit));
  const elements = [
    ...loads.at(node).flatMap((slot) => (loads.inService(slot) ? { table: loads, slot } : [])),
    // What a fixed injection draws is no load, and is never shed.
    ...units.flatMap((slot) =>
      generators.number('mw', slot) > 0 ? { table: generators, slot } : [],
    ),
  ];
  for (const { table, slot } of elements) {
    const [mw, mvar] = [table.number('mw', slot, 0), table.number('mvar', slot, 0)];
    yield {
      drawnMw: table === loads ? mw : -mw,
      scale(kept) {
        const attributes = { mw: kept * mw, mvar: kept * mvar };
        grid.apply({ kind: table.kind, action: 'update', id: table.id(slot), attributes });
      },
    };
  }
}

function reduce(grid: Grid, nodes: number[], sign: 1 | -1, wantedMw: number): number {
  const all = nodes.flatMap((node) => [...injectionsAt(grid, node)]);
  const chosen = all.filter(({ drawnMw }) => sign * drawnMw > 0);
  const totalMw = chosen.reduce((mw, { drawnMw }) => mw + sign * drawnMw, 0);
  const mw = Math.min(wantedMw, totalMw);
  for (const one of chosen) one.scale(1 - mw / totalMw);
  return mw;
}

/** Returns the MW that it could shed. */
export const shedLoad = (grid: Grid, nodes: number[], mw: number): number =>
  reduce(grid, nodes, 1, mw);

/** The same for negative loads, and for generators that take no share of an imbalance. */
export const curtail = (grid: Grid, nodes: number[], mw: number): number =>
  reduce(grid, nodes, -1, mw);
