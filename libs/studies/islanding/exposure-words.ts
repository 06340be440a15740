// The sentences of a `contingency` alert.
import type { ElementKind } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import { describeElement, hasName, isInSubstation, nameElement } from '../../grid/names.js';
import { grouped, series } from '../../grid/prose.js';
import type { Departure } from './departures.js';
import type { Described } from './exposure-alert.js';

const NAMED_CAUSES = 3;

/** Otherwise its place would be only more ids. */
const hasNamedPlace = (grid: Grid, kind: ElementKind, slot: number) =>
  grid
    .table(kind)
    .places(slot)
    .some((bus) => isInSubstation(grid, bus) || hasName(grid, bus));

function name(grid: Grid, kind: ElementKind, slot: number): string {
  if (hasNamedPlace(grid, kind, slot)) return nameElement(grid, kind, slot);
  if (kind === 'switch') return describeElement(grid, kind, slot).title;
  return `${kind} ${grid.table(kind).id(slot)}`;
}

function stateOf({ kind, out }: Pick<Departure, 'kind' | 'out'>): string {
  if (kind === 'switch') return out ? 'open' : 'closed';
  return out ? 'out' : 'switched in';
}

/** "line 7 and bus 4 out", or "line 7 out and breaker 9 closed". */
export function nameCauses(grid: Grid, causes: Departure[]): string {
  const phrases = ['out', 'open', 'switched in', 'closed'].flatMap((state) => {
    const all = causes.filter((cause) => stateOf(cause) === state);
    const names = all.slice(0, NAMED_CAUSES).map(({ kind, slot }) => name(grid, kind, slot));
    if (all.length > names.length) names.push(`${grouped(all.length - names.length)} more`);
    return all.length === 0 ? [] : `${series(names)} ${state}`;
  });
  return phrases.join(' and ');
}

export function consequence(grid: Grid, loss: Described): string {
  const { lines, buses, busesCutOff, lossMw, fault } = loss;
  const count = `${grouped(busesCutOff)} ${busesCutOff > 1 ? 'buses' : 'bus'}`;
  const power = `${lossMw < 10 ? Number(lossMw.toPrecision(2)) : grouped(Math.round(lossMw))} MW`;
  const byId = (kind: ElementKind, id: string) => name(grid, kind, grid.table(kind).find(id));
  if (fault) {
    const site = fault.line === undefined ? byId('bus', fault.busbar!) : byId('line', fault.line);
    const effects = [lossMw > 0 && `drop ${power}`, busesCutOff > 0 && `cut off ${count}`];
    return `a fault on ${site} would ${series(effects.filter((effect) => effect !== false))}`;
  }
  const plain = !lines.some((id) => hasNamedPlace(grid, 'line', grid.lines.find(id)));
  const lost =
    buses.length > 0
      ? byId('bus', buses[0])
      : plain && lines.length > 1
        ? `lines ${series(lines)}`
        : series(lines.map((id) => byId('line', id)));
  const cutOff = [busesCutOff > 0 && count, lossMw > 0 && power];
  return `losing ${lost} would cut off ${series(cutOff.filter((part) => part !== false))}`;
}
