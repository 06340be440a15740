import { NONE } from '../graph/arrays/lists.js';
import type { ElementKind } from '../grid/attributes.js';
import { isNode } from '../grid/cell.js';
import type { Grid } from '../grid/grid.js';
import { nameElement } from '../grid/names.js';
import type { Table } from '../grid/table.js';
import { Nodes } from './nodes.js';

export interface Outage {
  kind: Exclude<ElementKind, 'switch'>;
  id: string;
  /** Null if no dated event brought it about. */
  since: string | null;
  /** The producer's words, and the switches that opened. */
  cause: string | null;
  /** The open switches that part it from its busbars. */
  switches?: string[];
}

/** An element's last status change, as far as it is known. A grid itself keeps no causes and no times of arrival. */
export type LastChange = (
  kind: ElementKind,
  id: string,
) => { timeMs?: number; cause?: string } | undefined;

/** The outages that a summary counts: buses, lines, generators and loads, each in order. */
export function outagesInForce(grid: Grid, lastChange?: LastChange): Outage[] {
  const nodes = Nodes.of(grid);
  const { switches } = grid;
  const changeOf = (table: Table, slot: number) => {
    const { timeMs = table.changedAt(slot), cause } =
      lastChange?.(table.kind, table.id(slot)) ?? {};
    return { timeMs, cause };
  };
  const describe = (kind: Outage['kind'], table: Table, slot: number): Outage => {
    const ends = kind === 'bus' ? [] : table.places(slot).filter((bus) => nodes.isOff(table, bus));
    const opened = ends.map((node) => openedAround(grid, node));
    const own = table.inService(slot) ? [] : [changeOf(table, slot)];
    const changes = opened.map((slots) => slots.map((open) => changeOf(switches, open)));
    // An end is parted by the last of its switches to open, and the element is out once one end is.
    const sinceMs = Math.min(
      ...[own, ...changes]
        .filter((all) => all.length > 0)
        .map((all) => Math.max(...all.map(({ timeMs }) => timeMs))),
    );
    const all = [...new Set(opened.flat())];
    const words = new Set([...own, ...changes.flat()].flatMap(({ cause }) => cause ?? []));
    if (all.length > 0)
      words.add(`opening of ${all.map((open) => nameElement(grid, 'switch', open)).join(' and ')}`);
    return {
      kind,
      id: table.id(slot),
      since: Number.isFinite(sinceMs) ? new Date(sinceMs).toISOString() : null,
      cause: words.size > 0 ? [...words].join('; ') : null,
      ...(all.length > 0 && { switches: all.map((open) => switches.id(open)) }),
    };
  };
  return (['bus', 'line', 'generator', 'load'] as const).flatMap((kind) => {
    const table = grid.table(kind);
    return table
      .inOrder()
      .filter((slot) => (kind === 'bus' ? table.isOutage(slot) : nodes.isOutage(table, slot)))
      .map((slot) => describe(kind, table, slot));
  });
}

/** The opened breakers nearest to a node on its normal ways to a busbar, or else the opened disconnectors. */
function openedAround(grid: Grid, start: number): number[] {
  const { switches } = grid;
  const { terminals } = switches;
  const [breakers, disconnectors] = [new Set<number>(), new Set<number>()];
  const reached = new Set([start]);
  for (const node of reached) {
    for (let t = terminals.first(node); t !== NONE; t = terminals.next(t)) {
      const slot = terminals.line(t);
      if (!switches.normallyInService(slot) && !switches.inService(slot)) continue;
      if (!switches.inService(slot)) {
        (switches.text('switchType', slot) === 'disconnector' ? disconnectors : breakers).add(slot);
      }
      if (!breakers.has(slot) && isNode(grid, terminals.farBus(t)))
        reached.add(terminals.farBus(t));
    }
  }
  return switches.sort([...(breakers.size > 0 ? breakers : disconnectors)]);
}
