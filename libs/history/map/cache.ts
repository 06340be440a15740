import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Grid } from '../../grid/grid.js';
import { limits } from '../../grid/limits.js';
import { Nodes } from '../../topology/nodes.js';
import { extentOf } from './extent.js';
import { busRows, lineRows } from './picture.js';
import { bySubstation, hasSubstations } from './substation-rows.js';
import { supposing } from './supposing.js';
import type { MapBus, MapLine, MapOptions, MapUpdate } from './schemas.js';

interface Picture {
  version: string;
  partial: boolean;
  omitted: number;
  buses: Map<string, MapBus>;
  lines: Map<string, MapLine>;
}

function same<Row extends object>(a: Row, b: Row | undefined): b is Row {
  if (a === b) return true;
  if (b === undefined) return false;
  for (const field in a)
    if (a[field] !== b[field] && !isDeepStrictEqual(a[field], b[field])) return false;
  return true;
}

/** Pictures share the rows that did not change, so that each further one costs little memory. */
function byId<Row extends { id: string }>(rows: Row[], earlier?: Map<string, Row>) {
  const shared = new Map<string, Row>();
  for (const row of rows) {
    const old = earlier?.get(row.id);
    shared.set(row.id, same(row, old) ? old : row);
  }
  return shared;
}

function compare<Row extends { id: string }>(now: Map<string, Row>, held = new Map<string, Row>()) {
  return {
    changed: [...now.values()].filter((row) => !same(row, held.get(row.id))),
    gone: [...held.keys()].filter((id) => !now.has(id)),
  };
}

/** Draws maps, and remembers the recent ones, so that a client gets only what differs from its own. */
export class MapCache {
  /** By what they show, the least recently used first. */
  private readonly pictures = new Map<string, Picture>();

  update(grid: Grid, seq: number, { since, focus, change }: MapOptions): MapUpdate {
    const recent = [...this.pictures.values()];
    const held = recent.find((picture) => picture.version === since);
    const { count } = grid.buses;
    // The count tells a grid at seq 0 from the empty one that came before its load.
    const key = JSON.stringify([seq, count, change, count > limits.mapBuses && focus]);
    const picture =
      this.pictures.get(key) ??
      supposing(grid, change, () => draw(grid, focus, held ?? recent.at(-1)));
    this.pictures.delete(key);
    this.pictures.set(key, picture);
    if (this.pictures.size > limits.mapVersions) {
      this.pictures.delete(this.pictures.keys().next().value!);
    }
    const buses = compare(picture.buses, held?.buses);
    const lines = compare(picture.lines, held?.lines);
    const { version, partial, omitted } = picture;
    return {
      seq,
      name: grid.attributes.name,
      version,
      reset: held === undefined,
      partial,
      omitted,
      buses: buses.changed,
      lines: lines.changed,
      busesGone: buses.gone,
      linesGone: lines.gone,
    };
  }
}

function draw(grid: Grid, focus: string[] | undefined, earlier: Picture | undefined): Picture {
  const nodes = hasSubstations(grid) ? Nodes.of(grid) : undefined;
  const { buses, partial, omitted } = extentOf(grid, focus, nodes);
  const all = { buses: busRows(grid, buses, nodes), lines: lineRows(grid, buses, nodes) };
  const rows = nodes ? bySubstation(grid, all, (bus) => nodes.counts(bus)) : all;
  return {
    version: randomUUID(),
    partial,
    omitted,
    buses: byId(rows.buses, earlier?.buses),
    lines: byId(rows.lines, earlier?.lines),
  };
}
