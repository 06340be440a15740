import { NONE } from '../graph/arrays/lists.js';
import { InputError } from '../grid/errors.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { checkWhole } from '../grid/options.js';
import { Random } from '../graph/random/random.js';
import { busBranch } from '../topology/bus-branch/bus-branch.js';
import { mapForStorm, type StormMap } from './storm-map.js';
import { Protection } from './storm-protection.js';

export type StatusEvent = { cause: string } & (
  | { type: 'line.outage' | 'line.restore'; line: string }
  | { type: 'bus.outage' | 'bus.restore'; bus: string }
  | { type: 'generator.outage' | 'generator.restore'; generator: string }
  | { type: 'switch.open' | 'switch.close'; switch: string }
);
export type StormEvent = StatusEvent | { type: 'batch'; events: StatusEvent[]; cause: string };

export interface StormOptions {
  seed?: number;
  /** The most elements out, or faults among switches, at once. By default one per 40 lines, from 3 to 25. */
  maxOutages?: number;
}

type Kind = 'bus' | 'line' | 'generator';

interface Element {
  kind: Kind;
  slot: number;
}

const CAUSES = {
  line: ['lightning', 'fallen tree', 'high wind', 'ice on conductors', 'flying debris'],
  bus: ['substation flooded', 'busbar fault'],
  generator: ['protection trip', 'cooling water intake blocked'],
};
const STEPS_PER_OUTAGE = 8;
/** The depth of the front, as a share of the lines. */
const FRONT_DEPTH = 0.12;
/** How many lines the opening strike chooses among. */
const SPUR_SEARCH = 64;

/**
 * Fronts cross the grid one after another for ever. Each opens by cutting some buses off, builds
 * up, and is wholly repaired before the next. Every event changes a status, and only elements in
 * service at the start are touched. The grid must not lose elements while the storm is in use.
 * Where there are switches, a fault opens the breakers around its zone, and its repair closes them.
 */
export function* storm(grid: Grid, options: StormOptions = {}): Generator<StormEvent, never> {
  const usual = Math.min(25, Math.max(3, Math.round(grid.lines.count / 40)));
  const { seed = 1, maxOutages = usual } = options;
  if (!Number.isInteger(maxOutages) || maxOutages < 1) {
    throw new InputError('the most outages at once must be a whole number from 1');
  }
  const weather = new Weather(busBranch(grid).grid, new Random(seed), maxOutages);
  const protection = grid.hasSwitches ? new Protection(grid) : undefined;
  for (;;) {
    for (const event of weather.front()) yield* protection?.respond(event) ?? [event];
  }
}

/** The first `count` events of a storm. A grid that cannot have one is refused at once. */
export function stormEvents(
  grid: Grid,
  { count = 1000, ...options }: StormOptions & { count?: number } = {},
): Iterable<StormEvent> {
  checkWhole('count', count, 1, limits.stormEvents);
  const events = storm(grid, options);
  const first = events.next().value;
  return (function* () {
    yield first;
    for (let made = 1; made < count; made++) yield events.next().value;
  })();
}

class Weather {
  private readonly map: StormMap;
  private readonly buses: number[];
  private readonly generators: number[];
  /** Oldest first. */
  private readonly out: Element[] = [];
  private readonly isOut: Record<Kind, Set<number>> = {
    bus: new Set(),
    line: new Set(),
    generator: new Set(),
  };

  constructor(
    private readonly grid: Grid,
    private readonly random: Random,
    private readonly maxOutages: number,
  ) {
    const { buses, generators } = grid;
    this.buses = buses.inOrder().filter((bus) => buses.inService(bus));
    this.generators = generators.inOrder().filter((unit) => generators.inService(unit));
    if (this.buses.length === 0) throw new InputError('a storm needs a bus that is in service');
    this.map = mapForStorm(grid);
  }

  *front(): Generator<StormEvent> {
    const { random, out } = this;
    const track = random.pick(this.map.tracks);
    const backwards = random.chance(0.5);
    const lineAt = (progress: number) => {
      const share = progress * (1 - FRONT_DEPTH) + random.next() * FRONT_DEPTH;
      const place = Math.floor(share * track.length);
      return track.at(backwards ? -1 - place : place);
    };

    const opening = this.openingSplit(() => lineAt(0));
    if (opening.length > 0) yield this.fail(opening);

    const strongest = Math.min(this.maxOutages, track.length + this.buses.length);
    const peak = Math.ceil(strongest * random.between(0.5, 1));
    const steps = peak * STEPS_PER_OUTAGE;
    for (let step = 0; step < steps; step++) {
      const progress = step / steps;
      const wanted = Math.max(2, peak * Math.sin(Math.PI * progress));
      const room = this.maxOutages - out.length;
      const strikes = room > 0 && random.chance(out.length < wanted ? 0.85 : 0.15);
      const hit = strikes ? this.victims(lineAt(progress), room) : [];
      if (hit.length > 0) yield this.fail(hit);
      else if (out.length > 0) yield this.repair();
    }
    while (out.length > 0) yield this.repair();
  }

  /** The largest spur in sight, or else all the lines of one bus. */
  private openingSplit(nearbyLine: () => number | undefined): Element[] {
    const { busesBehind, weakestBusLines } = this.map;
    let lines = weakestBusLines;
    for (let tries = 0, most = 0; tries < SPUR_SEARCH; tries++) {
      const line = nearbyLine();
      if (line === undefined || busesBehind[line] <= most) continue;
      most = busesBehind[line];
      lines = [line];
    }
    if (lines.length > Math.min(this.maxOutages, limits.batchEvents)) return [];
    return lines.map((slot) => ({ kind: 'line', slot }));
  }

  /** Mostly the line itself; at times its neighbours too, its bus, or a generator. */
  private victims(line: number | undefined, room: number): Element[] {
    const { random, generators } = this;
    const { lines } = this.grid;
    const luck = random.next();
    const hit: Element[] = [];
    if (luck < 0.05 && generators.length > 0) {
      hit.push({ kind: 'generator', slot: random.pick(generators) });
    } else if (line === undefined) {
      hit.push({ kind: 'bus', slot: random.pick(this.buses) });
    } else if (luck < 0.1) {
      hit.push({ kind: 'bus', slot: lines.bus(line, random.below(2)) });
    } else if (luck < 0.2) {
      const slots = new Set([line]);
      let t = lines.terminals.first(lines.bus(line, random.below(2)));
      for (; t !== NONE && slots.size < 3; t = lines.terminals.next(t)) {
        if (lines.inService(lines.terminals.line(t))) slots.add(lines.terminals.line(t));
      }
      for (const slot of slots) hit.push({ kind: 'line', slot });
    } else {
      hit.push({ kind: 'line', slot: line });
    }
    return hit.filter(({ kind, slot }) => !this.isOut[kind].has(slot)).slice(0, room);
  }

  private fail(elements: Element[]): StormEvent {
    const together = elements.length > 1;
    const cause = together ? 'tower collapse' : this.random.pick(CAUSES[elements[0].kind]);
    const events = elements.map((element) => {
      this.out.push(element);
      this.isOut[element.kind].add(element.slot);
      return this.event(element, 'outage', cause);
    });
    return together ? { type: 'batch', events, cause } : events[0];
  }

  /** Crews follow the front, so one of the oldest faults is mended first. */
  private repair(): StormEvent {
    const [element] = this.out.splice(this.random.below(Math.min(3, this.out.length)), 1);
    this.isOut[element.kind].delete(element.slot);
    return this.event(element, 'restore', 'repaired');
  }

  private event({ kind, slot }: Element, action: 'outage' | 'restore', cause: string): StatusEvent {
    const id = this.grid.table(kind).id(slot);
    if (kind === 'line') return { type: `line.${action}`, line: id, cause };
    if (kind === 'bus') return { type: `bus.${action}`, bus: id, cause };
    return { type: `generator.${action}`, generator: id, cause };
  }
}
