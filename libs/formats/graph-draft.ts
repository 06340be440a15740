import { NONE } from '../graph/arrays/lists.js';
import { attributeRules, type Attributes, type ElementKind } from '../grid/attributes.js';
import { InputError, quote } from '../grid/errors.js';
import { Grid } from '../grid/grid.js';
import { setGridAttributes } from '../grid/serialized-graph.js';
import { Faults } from './input/faults.js';
import { Remarks } from './remarks.js';
import type { Source } from './input/source.js';
import { booleanOf, isAbsent, plainNumber, spelling } from './input/values.js';

export interface DraftEdge {
  id?: string;
  source?: string;
  target?: string;
  attributes: Attributes;
  offset: number;
}

const spellings = (kind: ElementKind, others: Record<string, string> = {}) =>
  new Map([
    // Files have long had keys of their own such as node_type, so newer names count only as written.
    ...Object.entries(attributeRules[kind]).flatMap(([n, { since }]) =>
      since ? [] : [[spelling(n), n] as const],
    ),
    [spelling('inService'), 'inService'],
    ...Object.entries(others),
  ]);

const KNOWN = {
  bus: spellings('bus', { latitude: 'lat', longitude: 'lon', lng: 'lon' }),
  line: spellings('line'),
};

/** Builds a grid from the nodes and edges of a graph file, which may come in any order. */
export class GraphDraft {
  readonly attributes: Attributes = {};
  readonly remarks = new Remarks();
  private readonly grid = new Grid();
  private readonly faults = new Faults();
  private readonly edges: DraftEdge[] = [];
  private readonly refusedNodes = new Set<string | undefined>();
  private directed = false;

  /** `offsetOf` is for a reader that gives something cheaper than offsets. */
  constructor(
    private readonly source: Source,
    private readonly offsetOf = (offset: number) => offset,
  ) {}

  addNode(id: string | undefined, attributes: Attributes, offset: number): void {
    try {
      if (id === undefined) throw new InputError('a node has no id');
      const known = typed('bus', attributes);
      if (typeof known.label === 'string' && known.label !== id) known.name ??= known.label;
      this.grid.addBus(id, known);
    } catch (error) {
      this.refusedNodes.add(id);
      this.faults.add(this.source.locate(error, this.offsetOf(offset)));
    }
  }

  addEdge(edge: DraftEdge): void {
    this.edges.push(edge);
  }

  markDirected(): void {
    this.directed = true;
  }

  finish(): Grid {
    const { grid, source, edges } = this;
    // NetworkX numbers the edges of each pair of nodes from 0, so ids need not be unique.
    const ids = edges.map(({ id }, place) => id ?? String(place + 1));
    const unique = edges.every(({ id }) => id === undefined) || new Set(ids).size === ids.length;
    if (!unique) source.warn('edge ids repeat, so lines are numbered by their place in the file');
    edges.forEach((edge, place) => this.addLine(unique ? ids[place] : String(place + 1), edge));
    this.faults.check();
    try {
      setGridAttributes(grid, this.attributes);
    } catch (error) {
      throw source.locate(error, undefined);
    }
    if (this.directed) source.warn('the graph is directed; each edge is read as a two-way line');
    this.remarks.report(source, grid);
    return grid;
  }

  private addLine(id: string, { source, target, attributes, offset }: DraftEdge): void {
    try {
      if (source === undefined || target === undefined) {
        throw new InputError(`edge ${quote(id)} needs a source and a target`);
      }
      const refused = (end: string) =>
        this.refusedNodes.has(end) && this.grid.buses.find(end) === NONE;
      if (refused(source) || refused(target)) return;
      this.grid.addLine(id, source, target, typed('line', attributes));
    } catch (error) {
      this.faults.add(this.source.locate(error, this.offsetOf(offset)));
    }
  }
}

/** Gives known attributes our spelling and type. The rest stay as they are. */
function typed(kind: 'bus' | 'line', given: Attributes): Attributes {
  const attributes: Attributes = {};
  for (const [key, value] of Object.entries(given)) {
    const name = KNOWN[kind].get(spelling(key));
    const scalar =
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    if (name === undefined || !scalar || (name !== key && Object.hasOwn(given, name))) {
      attributes[key] = value;
      continue;
    }
    const text = String(value).trim();
    if (name === 'inService') attributes[name] = text === '' ? null : (booleanOf(text) ?? value);
    else if (attributeRules[kind][name].type === 'string') {
      attributes[name] = typeof value === 'string' ? value : text;
    } else if (!isAbsent(text)) {
      const number = plainNumber(text);
      if (!Number.isNaN(number)) attributes[name] = number;
      else attributes[name === 'area' || name === 'zone' ? `${name}Name` : name] = value;
    }
  }
  return attributes;
}
