// Buses as points in three dimensions, where the straight line ranks distances on a plane and on
// the globe alike.
import { InputError } from '../../grid/errors.js';
import type { Table } from '../../grid/table.js';

export interface Space {
  coordinates: 'geographic' | 'planar';
  axes: [string, string];
  position(first: number, second: number): number[];
  /** The straight line between two points that are this far apart, and its inverse. */
  chord(distance: number): number;
  distance(chord: number): number;
}

const EARTH_KM = 6371.0088;
const RADIANS = Math.PI / 180;

const globe: Space = {
  coordinates: 'geographic',
  axes: ['lat', 'lon'],
  position(lat, lon) {
    const ring = EARTH_KM * Math.cos(lat * RADIANS);
    const height = EARTH_KM * Math.sin(lat * RADIANS);
    return [ring * Math.cos(lon * RADIANS), ring * Math.sin(lon * RADIANS), height];
  },
  // Past the antipode no pair is left, so the chord need only keep growing.
  chord: (km) => (km > Math.PI * EARTH_KM ? km : 2 * EARTH_KM * Math.sin(km / (2 * EARTH_KM))),
  distance: (chord) => 2 * EARTH_KM * Math.asin(Math.min(1, chord / (2 * EARTH_KM))),
};

const plane: Space = {
  coordinates: 'planar',
  axes: ['x', 'y'],
  position: (x, y) => [x, y, 0],
  chord: (distance) => distance,
  distance: (chord) => chord,
};

/** The space in which most buses in service have a place, and the slots of those that do. */
export function locate(buses: Table): { space: Space; slots: number[] } {
  const live = buses.inOrder().filter((bus) => buses.inService(bus));
  const [onGlobe, onPlane] = [globe, plane].map((space) => ({
    space,
    slots: live.filter((bus) => space.axes.every((axis) => !Number.isNaN(buses.number(axis, bus)))),
  }));
  const best = onPlane.slots.length > onGlobe.slots.length ? onPlane : onGlobe;
  if (best.slots.length >= 2) return best;
  throw new InputError(
    'the grid has no coordinates: a correlation needs lat and lon, or x and y, ' +
      'on at least two buses in service',
  );
}
