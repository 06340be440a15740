// The weight or capacity of each line.
import { InputError, quote } from '../../grid/errors.js';
import type { Topology } from './topology.js';

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

type Measure = 'length' | 'impedance' | 'rating' | 'weight';

const NEEDS: Record<Measure, string> = {
  length: 'lengthKm, or lat and lon at both buses',
  impedance: 'r or x',
  rating: 'ratingMva',
  weight: 'weight',
};

/** By edge. Throws if a conducting line lacks the measure, or has a negative one. */
export function lineValues(topology: Topology, measure: Measure): Float64Array {
  const { graph } = topology;
  const values = new Float64Array(graph.from.length);
  for (let edge = 0; edge < values.length; edge++) {
    if (graph.isLoop(edge)) continue;
    const value = (values[edge] = lineValue(topology, edge, measure));
    if (value >= 0) continue;
    const fault = Number.isNaN(value)
      ? `no ${measure}: it needs ${NEEDS[measure]}`
      : `a negative ${measure}, ${value}`;
    throw new InputError(`line ${quote(topology.lineId(edge))} has ${fault}`);
  }
  return values;
}

function lineValue(topology: Topology, edge: number, measure: Measure): number {
  switch (measure) {
    case 'weight':
      return topology.lineNumber('weight', edge);
    case 'rating':
      return topology.lineNumber('ratingMva', edge) || Infinity;
    case 'impedance': {
      const [r, x] = [topology.lineNumber('r', edge), topology.lineNumber('x', edge)];
      return Number.isNaN(r) && Number.isNaN(x) ? NaN : Math.hypot(r || 0, x || 0);
    }
    case 'length': {
      const lengthKm = topology.lineNumber('lengthKm', edge);
      return Number.isNaN(lengthKm) ? spanKm(topology, edge) : lengthKm;
    }
  }
}

/** The great-circle distance between a line's buses. */
function spanKm(topology: Topology, edge: number): number {
  const ends = [topology.graph.from[edge], topology.graph.to[edge]];
  const [lat, lon] = ['lat', 'lon'].map((name) =>
    ends.map((v) => RADIANS * topology.busNumber(name, v)),
  );
  const haversine = ([a, b]: number[]) => Math.sin((b - a) / 2) ** 2;
  const share = haversine(lat) + Math.cos(lat[0]) * Math.cos(lat[1]) * haversine(lon);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, share)));
}
