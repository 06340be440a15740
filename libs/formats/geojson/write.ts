import type { Grid } from '../../grid/grid.js';
import { savedAttributes } from '../../grid/saved-attributes.js';
import type { Table } from '../../grid/table.js';
import { jsonList } from '../json/write.js';

/** RFC 7946: a point for each bus, generator and load, and a straight line for each line, switch and DC link. */
export function* geoJsonText(grid: Grid, warn: (message: string) => void): Generator<string> {
  const { dcLinks = [], ...attributes } = grid.attributes;
  const { buses } = grid;
  const position = (bus: number) => [buses.number('lon', bus), buses.number('lat', bus)];
  const geometry = (ids: string[]) => {
    const points = ids.map((id) => position(buses.find(id)));
    if (points.flat().some(Number.isNaN)) return null;
    return points.length === 1
      ? { type: 'Point', coordinates: points[0] }
      : { type: 'LineString', coordinates: points };
  };
  const feature = (ids: string[], place: object, rest: object) => ({
    type: 'Feature',
    geometry: geometry(ids),
    properties: { ...place, ...rest, ...place },
  });
  function* rows(table: Table, endNames: string[]) {
    for (const slot of table.inOrder()) {
      const id = table.id(slot);
      const ends = grid.busIds(table, slot);
      const named = Object.fromEntries(endNames.map((name, end) => [name, ends[end]]));
      const place = { element: table.kind, id, ...named };
      yield feature(table === buses ? [id] : ends, place, savedAttributes(table, slot));
    }
  }
  function* features() {
    yield* rows(buses, []);
    yield* rows(grid.lines, ['from', 'to']);
    yield* rows(grid.generators, ['bus']);
    yield* rows(grid.loads, ['bus']);
    yield* rows(grid.switches, ['from', 'to']);
    for (const link of dcLinks) yield feature([link.from, link.to], { element: 'dcLink' }, link);
  }

  yield `{\n  "type": "FeatureCollection",\n  "grid": ${JSON.stringify(attributes)},\n  "features": `;
  yield* jsonList(features(), '  ');
  yield '\n}\n';
  const unplaced = buses.inOrder().filter((bus) => position(bus).some(Number.isNaN)).length;
  if (unplaced > 0) {
    warn(`${unplaced} of ${buses.count} buses lack lat or lon, so their features have no geometry`);
  }
}
