// Which buses make up a substation.
import { NONE } from '../../graph/arrays/lists.js';
import { isNode } from '../../grid/cell.js';
import type { Grid } from '../../grid/grid.js';
import type { Table } from '../../grid/table.js';

/** Nominal voltages such as 380 and 400 kV meet on ordinary lines. */
const SAME_VOLTAGE_RATIO = 1.15;

const siteOf = (buses: Table, bus: number) =>
  buses.text('substationId', bus) ??
  buses.text('substationName', bus) ??
  buses.text('voltageLevelId', bus);

export function isTransformer({ buses, lines }: Grid, line: number): boolean {
  const [from, to] = lines.places(line).map((bus) => buses.number('kv', bus, 0));
  if (lines.text('transformerId', line) !== undefined) return true;
  if (from > 0 && to > 0 && Math.max(from / to, to / from) > SAME_VOLTAGE_RATIO) return true;
  return ![0, 1].includes(lines.number('tap', line, 0));
}

/** The name that the file gives to a bus's substation, if it gives one. */
export function substationName({ buses }: Grid, bus: number): string | undefined {
  return (
    buses.text('substationName', bus) ??
    buses.text('substationId', bus) ??
    buses.text('voltageLevelName', bus) ??
    buses.text('voltageLevelId', bus)
  );
}

/** A file's own substations. Where it names none, the buses that switches and transformers join. */
export class Substations {
  private readonly bySite = new Map<string, number[]>();
  private readonly byBus = new Map<number, number[]>();

  constructor(private readonly grid: Grid) {
    for (const bus of grid.buses.notes.keys()) {
      const site = siteOf(grid.buses, bus);
      if (site === undefined) continue;
      if (!this.bySite.has(site)) this.bySite.set(site, []);
      this.bySite.get(site)!.push(bus);
    }
  }

  /** Its buses and nodes, in order: the same array for each of them. */
  of(start: number): number[] {
    if (this.byBus.has(start)) return this.byBus.get(start)!;
    const { grid } = this;
    const { buses, lines, switches } = grid;
    const found = new Set([start]);
    const sites = new Set<string>();
    for (const bus of found) {
      const site = siteOf(buses, bus);
      if (site !== undefined && !sites.has(site)) {
        sites.add(site);
        for (const other of this.bySite.get(site)!) found.add(other);
      }
      for (const { kind, terminals } of [switches, lines]) {
        for (let t = terminals.first(bus); t !== NONE; t = terminals.next(t)) {
          const far = terminals.farBus(t);
          if (found.has(far)) continue;
          const isApart = site !== undefined && siteOf(buses, far) !== undefined;
          if (kind === 'switch' || (!isApart && isTransformer(grid, terminals.line(t))))
            found.add(far);
        }
      }
    }
    const members = buses.sort([...found]);
    for (const bus of members) this.byBus.set(bus, members);
    return members;
  }

  /** The bus that stands for the substation: its first busbar of the highest voltage. */
  lead(bus: number): number {
    const { grid } = this;
    const members = this.of(bus);
    const busbars = members.filter((member) => !isNode(grid, member));
    const kv = (member: number) => grid.buses.number('kv', member, 0);
    return (busbars.length > 0 ? busbars : members).reduce((a, b) => (kv(b) > kv(a) ? b : a));
  }

  name(bus: number): string {
    const { grid } = this;
    const lead = this.lead(bus);
    return (
      substationName(grid, lead) ?? grid.buses.text('name', lead) ?? `Bus ${grid.buses.id(lead)}`
    );
  }
}
