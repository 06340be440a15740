// Coordinates for nodes: from the GL profile, or else from the DL diagram that shows the most.
import { groupBy, inOrderOf, type CimModel, type CimObject } from './objects.js';
import type { Network } from '../physical/network.js';
import type { Topology } from './topology.js';

type Point = [x: number, y: number];

/** By the id of what lies there. */
type Routes = Map<string, Point[]>;

const pointOf = (point: CimObject): Point => [point.number('xPosition'), point.number('yPosition')];

const centre = (points: Point[]) =>
  [0, 1].map((axis) => points.reduce((sum, p) => sum + p[axis] / points.length, 0)) as Point;

export function readPositions(model: CimModel, topology: Topology, network: Network): void {
  const { buses } = network.grid;
  const located = locations(model, network);
  const routes = located.size > 0 ? located : largestDiagram(model);
  if (routes.size === 0) return;
  const [xName, yName] = located.size > 0 ? ['lon', 'lat'] : ['x', 'y'];
  const positions = new Map<number, Point>();
  const text = (bus: number, name: string) => buses.notes.get(bus)?.[name] as string | undefined;
  const places = new Map([...topology.nodes].map(([place, { id }]) => [id, place]));
  for (const bus of buses.inOrder()) {
    const place = places.get(buses.id(bus));
    const own = [buses.id(bus), place?.id, place?.values.TopologicalNode];
    const ids = [...own, text(bus, 'voltageLevelId'), text(bus, 'substationId')];
    const route = ids.map((id) => routes.get(id!)).find(Boolean);
    if (route) positions.set(bus, centre(route));
  }
  // What is not drawn lies among the rest of its voltage level.
  const drawn = groupBy([...positions.keys()], (bus) => text(bus, 'voltageLevelId'));
  drawn.delete(undefined);
  const centres = new Map(
    [...drawn].map(([id, own]) => [id, centre(own.map((bus) => positions.get(bus)!))]),
  );
  for (const bus of buses.inOrder()) {
    const point = positions.get(bus) ?? centres.get(text(bus, 'voltageLevelId'));
    if (point) positions.set(bus, point);
  }
  // A border node lies at the far end of its line's route.
  for (const line of model.all('ACLineSegment')) {
    const route = routes.get(line.id) ?? routes.get(line.values.EquipmentContainer!);
    const ends = topology.nodesOf(line).map(({ id }) => buses.find(id));
    const [known, unknown] = [true, false].map((is) =>
      ends.find((bus) => positions.has(bus) === is),
    );
    if (!route || known === undefined || unknown === undefined) continue;
    const [x, y] = positions.get(known)!;
    const [first, last] = [route[0], route.at(-1)!];
    const away = (point: Point) => Math.hypot(point[0] - x, point[1] - y);
    positions.set(unknown, away(first) > away(last) ? first : last);
  }
  for (const [bus, [x, y]] of positions) buses.assign(bus, { [xName]: x, [yName]: y });
}

function locations(model: CimModel, { remarks }: Network): Routes {
  const routes: Routes = new Map();
  const pointsOf = model.referrers('Location', 'PositionPoint');
  for (const location of model.all('Location')) {
    const points = inOrderOf('sequenceNumber', pointsOf(location)).map(pointOf);
    const system = model.objects.get(location.values.CoordinateSystem ?? '')?.values.crsUrn;
    const inDegrees =
      /4326|4258|WGS ?84|CRS84/i.test(system ?? '4326') &&
      points.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90);
    const id = location.values.PowerSystemResources;
    if (!inDegrees) remarks.passOver('locations that are not in WGS 84', 1, 'the map omits them');
    else if (id !== undefined && points.length > 0) routes.set(id, points);
  }
  return routes;
}

function largestDiagram(model: CimModel): Routes {
  const pointsOf = groupBy(model.all('DiagramObjectPoint'), (point) => point.values.DiagramObject);
  const diagrams = groupBy(model.all('DiagramObject'), (object) => object.values.Diagram);
  const [id, objects = []] = [...diagrams].sort((a, b) => b[1].length - a[1].length).at(0) ?? [];
  const up = model.objects.get(id ?? '')?.literal('orientation') === 'negative' ? -1 : 1;
  const routes: Routes = new Map();
  for (const object of objects) {
    const points = inOrderOf('sequenceNumber', pointsOf.get(object.id) ?? []).map(pointOf);
    const shown = object.values.IdentifiedObject;
    if (shown === undefined || points.length === 0) continue;
    routes.set(
      shown,
      points.map(([x, y]) => [x, up * y + 0]),
    );
  }
  return routes;
}
