// The oracle of the per-event numbers: plain objects, and everything recounted from nothing.
import { Grid } from '../../libs/grid/grid.js';

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const pairs = (groups) => sum(groups, (group) => group.length * (group.length - 1));
const load = (buses) => sum(buses, (bus) => Math.max(0, bus.loadMw ?? 0));

export class PlainGrid {
  bus = new Map();
  line = new Map();
  generator = new Map();

  apply(event) {
    if (event.type === 'batch') return event.events.forEach((member) => this.apply(member));
    const [kind, action] = event.type.split('.');
    const id = event[kind];
    if (action === 'add') {
      const on = event.inService ?? true;
      this[kind].set(id, { ...event, id, now: on, normally: on });
    } else if (action === 'update') {
      Object.assign(this[kind].get(id), event, { id });
    } else if (action !== 'remove') {
      this[kind].get(id).now = action === 'restore';
    } else {
      this[kind].delete(id);
      if (kind !== 'bus') return;
      for (const line of this.line.values()) {
        if (line.from === id || line.to === id) this.line.delete(line.id);
      }
      for (const unit of this.generator.values())
        if (unit.bus === id) this.generator.delete(unit.id);
    }
  }

  /** The product's grid, in the normal state. */
  toGrid() {
    const grid = new Grid();
    for (const { id, loadMw, normally } of this.bus.values()) {
      grid.addBus(id, { loadMw, inService: normally });
    }
    for (const { id, from, to, normally } of this.line.values()) {
      grid.addLine(id, from, to, { inService: normally });
    }
    for (const { id, bus, mw, maxMw, normally } of this.generator.values()) {
      grid.addGenerator(id, bus, { mw, maxMw, inService: normally });
    }
    return grid;
  }

  /** Lists of buses in order. `state` is 'now', 'normally', or absent for all that is installed. */
  components(state?) {
    const on = (element) => state === undefined || element[state];
    const buses = [...this.bus.values()].filter(on);
    const label = new Map(buses.map((bus) => [bus.id, bus.id]));
    for (const line of [...this.line.values()].filter(on)) {
      const [a, b] = [label.get(line.from), label.get(line.to)];
      if (a === undefined || b === undefined) continue;
      for (const [id, present] of label) if (present === a) label.set(id, b);
    }
    return [...new Set(label.values())].map((l) => buses.filter((bus) => label.get(bus.id) === l));
  }

  energised(island, state) {
    return [...this.generator.values()].some(
      (unit) => unit[state] && unit.maxMw > 0 && island.some((bus) => bus.id === unit.bus),
    );
  }

  summary() {
    const [buses, lines, units] = [this.bus, this.line, this.generator].map((m) => [...m.values()]);
    const islands = this.components('now');
    const normal = pairs(this.components('normally'));
    const dark = units.length === 0 ? [] : islands.filter((i) => !this.energised(i, 'now')).flat();
    return {
      buses: buses.length,
      lines: lines.length,
      generators: units.length,
      busesOut: buses.filter((bus) => !bus.now).length,
      linesOut: lines.filter((line) => !line.now).length,
      outages: [...buses, ...lines, ...units].filter((e) => e.normally && !e.now).length,
      islands: islands.length,
      largestIsland: Math.max(0, ...islands.map((island) => island.length)),
      connectivity: pairs(islands),
      connectivityLoss: normal === 0 ? 0 : Math.max(0, 1 - pairs(islands) / normal),
      unservedMw: load(dark) + load(buses.filter((bus) => !bus.now)),
    };
  }

  /** The islanding and supply-loss alerts that must stand, as sorted lines of text. */
  standing() {
    const order = [...this.bus.keys()];
    const islands = this.components('now');
    const found = [];
    const islandOf = (id) => islands.find((island) => island.some((bus) => bus.id === id));
    const feeds = (from, to, bus) =>
      islandOf(to)?.includes(bus) && islandOf(from) && this.energised(islandOf(from), 'now');
    const ties = ([bus]) =>
      [...this.line.values()]
        .filter((l) => !l.normally && (feeds(l.from, l.to, bus) || feeds(l.to, l.from, bus)))
        .map((line) => line.id);
    const note = (kind, buses) =>
      found.push(
        `${kind} ${buses.map((b) => b.id)} ${load(buses)} ${kind === 'supply-loss' ? ties(buses) : ''}`,
      );
    for (const normal of this.components('normally')) {
      const pieces = islands
        .map((island) => ({
          buses: normal.filter((bus) => island.includes(bus)),
          energised: this.energised(island, 'now'),
        }))
        .filter(({ buses }) => buses.length > 0)
        .sort(
          (a, b) =>
            b.energised - a.energised ||
            b.buses.length - a.buses.length ||
            order.indexOf(a.buses[0].id) - order.indexOf(b.buses[0].id),
        );
      for (const { buses } of pieces.slice(1)) note('islanding', buses);
      if (!this.energised(normal, 'normally')) continue;
      const dark = pieces.filter((piece) => !piece.energised).map((piece) => piece.buses);
      const out = normal.filter((bus) => !bus.now).map((bus) => [bus]);
      for (const buses of [...dark, ...out]) if (load(buses) > 0) note('supply-loss', buses);
    }
    return found.sort();
  }

  /** By the id of each region's first bus. */
  regionLosses() {
    const [now, normally] = [this.components('now'), this.components('normally')];
    return new Map(
      this.components().map((region) => {
        const within = (islands) => pairs(islands.filter((island) => region.includes(island[0])));
        const loss = within(normally) === 0 ? 0 : 1 - within(now) / within(normally);
        return [region[0].id, { loss, share: within(normally) / pairs(normally) }];
      }),
    );
  }
}
