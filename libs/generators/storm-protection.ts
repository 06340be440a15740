import { NONE } from '../graph/arrays/lists.js';
import type { Grid } from '../grid/grid.js';
import { limits } from '../grid/limits.js';
import { Zones } from '../studies/faults/zones.js';
import { Scope } from '../studies/islanding/scope.js';
import type { StatusEvent, StormEvent } from './storm.js';

/** Turns a storm's faults and repairs into what the breakers of a node-breaker grid do. */
export class Protection {
  private readonly zones: Zones;
  /** By breaker: how many faults keep it open. */
  private readonly holds = new Map<number, number>();

  constructor(private readonly grid: Grid) {
    this.zones = new Zones(Scope.whole(grid));
  }

  /** Nothing, if other faults keep all the breakers open. */
  *respond(event: StormEvent): Generator<StormEvent> {
    const all = (event.type === 'batch' ? event.events : [event]).flatMap((e) => this.operate(e));
    while (all.length > 0) {
      const events = all.splice(0, limits.batchEvents);
      yield events.length > 1 ? { type: 'batch', events, cause: event.cause } : events[0];
    }
  }

  private operate(event: StatusEvent): StatusEvent[] {
    const { zones, holds } = this;
    const zone = this.zoneOf(event);
    const breakers = zone === NONE ? [] : zones.breakersAround([zone]);
    const trips = event.type.endsWith('.outage');
    const events: StatusEvent[] = [];
    for (const breaker of breakers) {
      const before = holds.get(breaker) ?? 0;
      holds.set(breaker, before + (trips ? 1 : -1));
      if (before !== (trips ? 0 : 1)) continue;
      const type = trips ? 'switch.open' : 'switch.close';
      events.push({ type, switch: this.grid.switches.id(breaker), cause: event.cause });
    }
    if (breakers.length === 0 || this.lacksBreaker(zone)) events.push(event);
    return events;
  }

  /** At a plain bus the model has no breaker to open, so the element itself must go out. */
  private lacksBreaker(zone: number): boolean {
    const { offsets } = this.zones.graph;
    for (let arc = offsets[zone]; arc < offsets[zone + 1]; arc++) {
      if (this.zones.breakerAt(arc) === NONE) return true;
    }
    return false;
  }

  private zoneOf(event: StatusEvent): number {
    const { buses, lines, generators } = this.grid;
    const { scope, vertexOf, zoneOfLine } = this.zones;
    if ('line' in event) return zoneOfLine[scope.edge(lines.find(event.line))];
    if ('bus' in event) return vertexOf[scope.vertex(buses.find(event.bus))];
    if (!('generator' in event)) return NONE;
    const node = scope.vertex(generators.bus(generators.find(event.generator)));
    // A unit that hangs straight on a busbar trips alone.
    return scope.isBusbar[node] ? NONE : vertexOf[node];
  }
}
