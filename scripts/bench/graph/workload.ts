// A grid as the graph libraries take it, and the outages that all of them are timed on.
import type { Grid } from '../../../libs/grid/grid.js';
import { Random } from '../../../libs/graph/random/random.js';
import { permutation } from '../../../libs/graph/random/shuffle.js';
import { askPython } from '../python.js';

/** Two buses, by their places in `buses`. */
export type Link = [number, number];

export class Workload {
  readonly buses: string[];
  private readonly links = new Map<string, { link: Link; lines: string[] }>();
  private readonly linkOfLine = new Map<string, Link>();

  constructor(grid: Grid) {
    const inService = grid.buses.inOrder().filter((bus) => grid.buses.inService(bus));
    this.buses = inService.map((bus) => grid.buses.id(bus));
    const places = new Map(this.buses.map((id, place) => [id, place]));
    for (const line of grid.lines.inOrder()) {
      const [a, b] = grid.busIds(grid.lines, line).map((id) => places.get(id)!);
      if (a === b || !grid.conducts(line)) continue;
      const link: Link = a < b ? [a, b] : [b, a];
      const entry = this.links.get(String(link)) ?? { link, lines: [] };
      entry.lines.push(grid.lines.id(line));
      this.links.set(String(link), entry);
      this.linkOfLine.set(grid.lines.id(line), link);
    }
  }

  linkOf = (line: string): Link => this.linkOfLine.get(line)!;

  /** Lines with no parallel line, whose outage therefore changes the graph, in a random order. */
  soleLines(): string[] {
    const sole = [...this.links.values()].filter(({ lines }) => lines.length === 1);
    return Array.from(permutation(sole.length, new Random(1)), (k) => sole[k].lines[0]);
  }

  /** Runs a script of this folder on the graph. */
  ask<Output>(script: string, input: object, threads = 1): Output {
    const links = [...this.links.values()].map(({ link }) => link);
    const packages = ['igraph', 'networkit', 'rustworkx', 'scipy'];
    const graph = { count: this.buses.length, links, threads };
    return askPython(`graph/${script}`, packages, { ...graph, ...input }, threads);
  }
}
