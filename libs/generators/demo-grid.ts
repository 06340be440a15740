import { InputError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { GridBuilder, type Point, type Station } from './grid-builder.js';
import { placeNames } from './place-names.js';
import { Random } from '../graph/random/random.js';

export interface DemoOptions {
  seed?: number;
  /** Exactly this many; 600 by default. */
  buses?: number;
}

/** Where the 400 kV backbone feeds the 110 kV network. */
interface Hub {
  high: Station;
  low: Station;
  row: number;
  column: number;
}

const BUSES_PER_HUB = 25;
const HUB_SPACING_KM = 45;
/** Hubs move closer together rather than leave a map of this width. */
const WIDEST_KM = 2500;
const LOSS_SHARE = 0.005;

/**
 * An invented grid in one island: a meshed 400 kV backbone, 110 kV loops between its hubs, and
 * radial 33 kV feeders with normally open ties. The same options give the same grid.
 */
export function demoGrid({ seed = 1, buses = 600 }: DemoOptions = {}): Grid {
  const { fewest, most } = limits.demoBuses;
  if (!Number.isInteger(buses) || buses < fewest || buses > most) {
    throw new InputError(`the demo grid has ${fewest} to ${most} buses`);
  }
  return new Planner(new Random(seed), buses).plan();
}

class Planner {
  private readonly builder = new GridBuilder('demo');
  private readonly names: Generator<string, never>;
  private windMw = 0;

  constructor(
    private readonly random: Random,
    private readonly buses: number,
  ) {
    this.names = placeNames(random);
  }

  plan(): Grid {
    const count = Math.max(4, Math.round(this.buses / BUSES_PER_HUB));
    const columns = Math.round(Math.sqrt(count * 1.5));
    const hubs = this.hubs(count, columns);
    const supplyPoints = hubs.map(({ low }) => low);
    hubs.forEach((hub, index) => {
      if (hub.column > 0) supplyPoints.push(...this.corridor(hubs[index - 1], hub, true));
      if (hub.row === 0) return;
      // Closing both sides of the lattice leaves the backbone without a bridge.
      const side = hub.column === 0 || hub.column === columns - 1 || index === count - 1;
      const storage = side || this.random.chance(0.6);
      supplyPoints.push(...this.corridor(hubs[index - columns], hub, storage));
    });

    for (let unused: Station[] = []; this.busesLeft > 0;) {
      if (unused.length === 0) unused = [...supplyPoints];
      this.district(unused.splice(this.random.below(unused.length), 1)[0]);
    }
    this.powerStations(hubs.filter(({ row, column }) => (row + column) % 3 === 0 || count < 6));
    return this.builder.grid;
  }

  private get busesLeft(): number {
    return this.buses - this.builder.grid.buses.count;
  }

  /** On a lattice, shaken enough not to look like one. */
  private hubs(count: number, columns: number): Hub[] {
    const { builder, random } = this;
    const rows = Math.ceil(count / columns);
    const spacingKm = Math.min(HUB_SPACING_KM, WIDEST_KM / columns);
    return Array.from({ length: count }, (_, index) => {
      const row = Math.floor(index / columns);
      const column = index % columns;
      const place = this.names.next().value;
      const high = builder.station(place, 400, {
        eastKm: spacingKm * (column - (columns - 1) / 2 + random.between(-0.3, 0.3)),
        northKm: spacingKm * (row - (rows - 1) / 2 + random.between(-0.3, 0.3)),
      });
      const low = builder.station(place, 110, step(high, -1, 2), random.between(50, 150));
      builder.transformers(high, low, 2, 250);
      return { high, low, row, column };
    });
  }

  /** Joins two neighbouring hubs, and returns the 110 kV towns that it put between them. */
  private corridor(from: Hub, to: Hub, storage: boolean): Station[] {
    const { builder, random } = this;
    if (storage) {
      // The first column is all double circuits, as a last row of one hub hangs on it alone.
      const circuits = to.column === 0 || random.chance(0.25) ? 2 : 1;
      builder.line(from.high, to.high, { circuits });
      if (random.chance(0.3)) return [];
    }
    const east = to.low.eastKm - from.low.eastKm;
    const north = to.low.northKm - from.low.northKm;
    const aside = random.between(0.12, 0.25) * random.pick([-1, 1]);
    const count = 1 + random.below(3);
    const towns = Array.from({ length: count }, (_, index) => {
      const along = (index + random.between(0.8, 1.2)) / (count + 1);
      const point = {
        eastKm: from.low.eastKm + along * east - aside * north,
        northKm: from.low.northKm + along * north + aside * east,
      };
      return builder.station(this.names.next().value, 110, point, random.between(6, 22));
    });
    [from.low, ...towns].forEach((station, index) => builder.line(station, towns[index] ?? to.low));
    return towns;
  }

  /** A 33 kV substation with feeders that fan out from it, each tied to the one before. */
  private district(supply: Station): void {
    const { builder, random } = this;
    let bearing = random.between(0, 2 * Math.PI);
    const busbar = builder.station(supply.place, 33, step(supply, bearing, 1.5));
    builder.transformers(supply, busbar, random.chance(0.7) ? 2 : 1, 40);

    let lastEnd: Station | undefined;
    for (let left = 2 + random.below(2); left > 0 && this.busesLeft > 0; left--) {
      const end = this.feeder(busbar, bearing);
      if (lastEnd && random.chance(0.7)) builder.line(lastEnd, end, { inService: false });
      lastEnd = end;
      bearing += random.between(0.6, 1.1);
    }
    if (lastEnd && random.chance(0.25)) {
      builder.generator(lastEnd, { name: `${lastEnd.place} wind farm`, mw: 2, mvar: 0, maxMw: 6 });
      this.windMw += 2;
    }
  }

  /** Returns the far end of its trunk. */
  private feeder(busbar: Station, bearing: number): Station {
    const { builder, random } = this;
    let end = busbar;
    for (let left = Math.min(this.busesLeft, 3 + random.below(5)); left > 0; left--) {
      const spur = end !== busbar && random.chance(0.25);
      const turn = spur ? random.pick([-1.2, 1.2]) : random.between(-0.35, 0.35);
      const point = step(end, bearing + turn, random.between(1.8, 3.2));
      const village = builder.station(this.names.next().value, 33, point, random.between(0.4, 2));
      builder.line(end, village);
      if (!spur) end = village;
    }
    return end;
  }

  /** Shares the load among two units at each hub, with about a third of their capacity spare. */
  private powerStations(hubs: Hub[]): void {
    const { builder, random } = this;
    const sizes = hubs.map((_, index) => (index === 0 ? 1.4 : random.between(0.7, 1.3)));
    const totalSize = sizes.reduce((sum, size) => sum + size);
    const neededMw = builder.loadMw * (1 + LOSS_SHARE) - this.windMw;
    hubs.forEach(({ high }, index) => {
      const mw = Math.round((neededMw * sizes[index]) / totalSize / 2);
      const maxMw = 10 * Math.ceil(0.15 * mw);
      for (const unit of [1, 2]) {
        const limitsOfUnit = { maxMw, minMw: 0, maxMvar: 0.6 * maxMw, minMvar: -0.4 * maxMw };
        builder.generator(
          high,
          { name: `${high.place} unit ${unit}`, mw, mvar: 0, vm: 1.03, ...limitsOfUnit },
          index === 0 ? 'reference' : 'pv',
        );
      }
    });
  }
}

/** `bearing` is in radians, anticlockwise from east. */
function step(from: Point, bearing: number, km: number): Point {
  return {
    eastKm: from.eastKm + km * Math.cos(bearing),
    northKm: from.northKm + km * Math.sin(bearing),
  };
}
