import type { Attributes } from '../grid/attributes.js';
import { Grid } from '../grid/grid.js';

/** Kilometres from the middle of the map. */
export interface Point {
  eastKm: number;
  northKm: number;
}

export interface Station extends Point {
  id: string;
  place: string;
  kv: Voltage;
}

/** Round figures for overhead lines at 50 Hz, by voltage in kV. */
const CONDUCTORS = {
  400: { rOhmPerKm: 0.03, xOhmPerKm: 0.3, microsiemensPerKm: 3.7, ratingMva: 1100 },
  110: { rOhmPerKm: 0.12, xOhmPerKm: 0.39, microsiemensPerKm: 2.9, ratingMva: 120 },
  33: { rOhmPerKm: 0.19, xOhmPerKm: 0.35, microsiemensPerKm: 3.3, ratingMva: 20 },
};
export type Voltage = keyof typeof CONDUCTORS;

const BASE_MVA = 100;
const CENTRE = { lat: 47, lon: 3 };
const KM_PER_DEGREE = 111.2;
/** A route is longer than the straight line. */
const DETOUR = 1.15;
/** On a transformer's own rating. */
const TRANSFORMER = { r: 0.003, x: 0.11 };
/** A power factor of about 0.96. */
const MVAR_PER_MW = 0.29;

const round = (value: number, places: number) => Number(value.toFixed(places));

/** Turns stations on a map into buses and lines with per-unit data. Ids count from 1. */
export class GridBuilder {
  readonly grid = new Grid();
  loadMw = 0;

  constructor(name: string) {
    this.grid.attributes = { name, baseMva: BASE_MVA };
  }

  station(place: string, kv: Voltage, { eastKm, northKm }: Point, loadMw = 0): Station {
    const id = String(this.grid.buses.count + 1);
    const lat = CENTRE.lat + northKm / KM_PER_DEGREE;
    const lon = CENTRE.lon + eastKm / (KM_PER_DEGREE * Math.cos((lat * Math.PI) / 180));
    this.grid.addBus(id, {
      name: `${place} ${kv} kV`,
      kv,
      lat: round(lat, 5),
      lon: round(lon, 5),
      loadMw: round(loadMw, 1),
      loadMvar: round(loadMw * MVAR_PER_MW, 2),
      minVm: 0.9,
      maxVm: 1.1,
    });
    this.loadMw += round(loadMw, 1);
    return { id, place, kv, eastKm, northKm };
  }

  line(from: Station, to: Station, { circuits = 1, inService = true } = {}): void {
    const { rOhmPerKm, xOhmPerKm, microsiemensPerKm, ratingMva } = CONDUCTORS[from.kv];
    const straightKm = Math.hypot(from.eastKm - to.eastKm, from.northKm - to.northKm);
    const lengthKm = round(Math.max(0.5, DETOUR * straightKm), 1);
    const baseOhm = from.kv ** 2 / BASE_MVA;
    this.join(from, to, `${from.place}–${to.place}`, circuits, {
      r: round((rOhmPerKm * lengthKm) / baseOhm, 6),
      x: round((xOhmPerKm * lengthKm) / baseOhm, 6),
      b: round(microsiemensPerKm * 1e-6 * lengthKm * baseOhm, 6),
      ratingMva,
      lengthKm,
      inService,
    });
  }

  transformers(high: Station, low: Station, count: number, ratingMva: number): void {
    this.join(high, low, `${high.place} ${high.kv}/${low.kv} kV`, count, {
      r: round((TRANSFORMER.r * BASE_MVA) / ratingMva, 6),
      x: round((TRANSFORMER.x * BASE_MVA) / ratingMva, 6),
      b: 0,
      // Lifts the low side by about what it loses under load.
      tap: 0.99,
      ratingMva,
    });
  }

  generator(station: Station, attributes: Attributes, busType?: 'pv' | 'reference'): void {
    const { grid } = this;
    grid.addGenerator(String(grid.generators.count + 1), station.id, attributes);
    grid.buses.assign(grid.buses.find(station.id), { busType });
  }

  private join(from: Station, to: Station, name: string, count: number, data: Attributes): void {
    for (let circuit = 1; circuit <= count; circuit++) {
      this.grid.addLine(String(this.grid.lines.count + 1), from.id, to.id, {
        name: count === 1 ? name : `${name} ${circuit}`,
        ...data,
      });
    }
  }
}
