// Which alerts get advice. It runs beside the live studies, so it solves nothing.
import type { AlertCandidate } from '../../alerts/study-result.js';
import { NONE } from '../../graph/arrays/lists.js';
import type { Grid } from '../../grid/grid.js';
import { IslandSearch } from '../../grid/island-search.js';
import { NORMALLY_IN_SERVICE } from '../../grid/table.js';
import type { Subject } from './advice.js';

/** Undefined for an alert that no remedy could end, or whose element has gone. */
export function subjectOf(grid: Grid, { key, figures }: AlertCandidate): Subject | undefined {
  const [, sense, id] = /^(overload|low|high|normal-state):(.+)$/s.exec(key) ?? [];
  if (id === undefined || (figures.loading ?? figures.vm) === undefined) return undefined;
  const table = sense === 'overload' ? grid.lines : grid.buses;
  const slot = table.find(sense === 'normal-state' ? (figures.buses?.at(0) ?? '') : id);
  if (slot === NONE) return undefined;
  const bus = grid.buses.id(table.places(slot)[0]);
  if (figures.kind !== 'contingency') return { key, bus };
  const worst = figures.contingencies?.at(0);
  if (worst === undefined) return undefined;
  const { lines, buses, generators, loads, switches, fault } = worst;
  if (!fault) return { key, bus, contingency: { lines, buses, generators, loads, switches } };
  const place = fault.busbar === undefined ? `line:${fault.line}` : `busbar:${fault.busbar}`;
  return { key, bus, contingency: { fault: place } };
}

/** A node of each island that an outage has left dark with load, if the grid has any tie. */
export function darkNodes(grid: Grid): number[] {
  const { buses, lines, switches, generators } = grid;
  if (![lines, switches].some(({ out, outages }) => out > outages)) return [];
  const seeds: number[] = [];
  for (const table of [buses, lines, switches, generators]) {
    if (table.outages === 0) continue;
    const next = (from: number) => table.status.indexOf(NORMALLY_IN_SERVICE, from);
    for (let slot = next(0); slot >= 0; slot = next(slot + 1)) {
      if (table !== buses) seeds.push(...table.places(slot));
      else
        for (const links of [lines, switches])
          seeds.push(...links.at(slot).flatMap((link) => links.places(link)));
    }
  }
  const isFed = (bus: number) =>
    generators.at(bus).some((unit) => generators.inService(unit) && grid.isSource(unit));
  return [...new IslandSearch(grid).around(seeds)]
    .filter((nodes) => !nodes.some(isFed))
    .map((nodes) => ({ node: nodes[0], mw: nodes.reduce((mw, bus) => mw + grid.demandMw(bus), 0) }))
    .filter(({ mw }) => mw > 0)
    .sort((a, b) => b.mw - a.mw)
    .map(({ node }) => node);
}
