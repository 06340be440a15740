import { NONE } from '../graph/arrays/lists.js';
import { attributeRules, type Attributes, type ElementKind } from './attributes.js';
import { InputError, quote } from './errors.js';
import { setPointsAside } from './exported-points.js';
import { Grid, type DcLink } from './grid.js';
import { isObject, nestsTooDeep } from './json.js';
import { limits } from './limits.js';
import { graphAttributes, savedAttributes } from './saved-attributes.js';

/** The native shape of a grid: what graphology's `export` gives and `import` takes. */
export interface SerializedGraph {
  options: { type: 'undirected'; multi: true; allowSelfLoops: true };
  attributes: Attributes;
  nodes: { key: string; attributes: Attributes }[];
  edges: { key: string; source: string; target: string; attributes: Attributes }[];
}

export type JsonPath = (string | number)[];

/** A fault in a serialised graph, with the path to the part at fault. */
export class GraphError extends InputError {
  override name = 'GraphError';

  constructor(
    message: string,
    readonly path: JsonPath,
  ) {
    super(message);
  }
}

const GRAPH_FIELDS = ['options', 'attributes', 'nodes', 'edges'];
const ELEMENT_FIELDS = {
  bus: ['key', 'attributes'],
  line: ['key', 'source', 'target', 'attributes', 'undirected'],
};

export function toSerializedGraph(grid: Grid): SerializedGraph {
  const { buses, lines } = grid;
  return {
    options: { type: 'undirected', multi: true, allowSelfLoops: true },
    attributes: structuredClone(graphAttributes(grid)),
    nodes: buses.inOrder().map((slot) => ({
      key: buses.id(slot),
      attributes: savedAttributes(buses, slot),
    })),
    edges: lines.inOrder().map((slot) => {
      const [source, target] = grid.busIds(lines, slot);
      return { key: lines.id(slot), source, target, attributes: savedAttributes(lines, slot) };
    }),
  };
}

/** Checks everything, and throws a GraphError at the first fault. */
export function fromSerializedGraph(graph: unknown, warn?: (message: string) => void): Grid {
  if (!isObject(graph) || graph.nodes === undefined) {
    throw new GraphError('not a grid: expected an object with "nodes" and "edges"', []);
  }
  const grid = new Grid();
  const ignored = new Set<string>();
  for (const [field, value] of Object.entries(graph)) {
    if (GRAPH_FIELDS.includes(field)) continue;
    if (Array.isArray(value) || field === 'baseMva') {
      const homes = 'lines go in "edges", and generators and the rest in "attributes"';
      throw new GraphError(`unknown field ${quote(field)}: ${homes}`, [field]);
    }
    ignored.add(field);
  }

  const attributesOf = (kind: 'bus' | 'line', element: Attributes) => {
    for (const field in element) {
      if (ELEMENT_FIELDS[kind].includes(field)) continue;
      if (belongsInAttributes(kind, field)) {
        throw new InputError(`${quote(field)} belongs inside "attributes"`);
      }
      ignored.add(field);
    }
    return objectOf(element.attributes, '"attributes"');
  };

  const nested: { bus: string; node: number; list: unknown }[] = [];
  each(graph.nodes, ['nodes'], (node, index) => {
    const bus = idOf(node.key, `a node's "key"`);
    const attributes = attributesOf('bus', node);
    const list = attributes.generators;
    if (typeof list !== 'object' || list === null) return grid.addBus(bus, attributes);
    nested.push({ bus, node: index, list });
    return grid.addBus(bus, { ...attributes, generators: undefined });
  });
  each(graph.edges, ['edges'], (edge, index) =>
    grid.addLine(
      idOf(edge.key ?? index + 1, `an edge's "key"`),
      idOf(edge.source, `an edge's "source"`),
      idOf(edge.target, `an edge's "target"`),
      attributesOf('line', edge),
    ),
  );

  setGridAttributes(
    grid,
    at(['attributes'], () => objectOf(graph.attributes, '"attributes"')),
  );
  for (const { bus, node, list } of nested) {
    each(list, ['nodes', node, 'attributes', 'generators'], (item) =>
      addGenerator(grid, item, bus),
    );
  }

  for (const [name, field] of [
    ['loads', 'bus'],
    ['switches', 'from'],
  ]) {
    const list = grid.attributes[name];
    if (Array.isArray(list) && list.some(isObject)) {
      warn?.(`"${name}" is kept but not modelled, since none of its items has "${field}"`);
    }
  }
  if (ignored.size > 0) warn?.(`fields outside "attributes" are not used: ${quote([...ignored])}`);
  return grid;
}

/** Checks a graph's own attributes, its equipment and DC links among them, into a grid with its buses. */
export function setGridAttributes(grid: Grid, { generators, dcLinks, ...rest }: Attributes): void {
  each(generators, ['attributes', 'generators'], (generator) => addGenerator(grid, generator));
  if (listsElements(rest.loads, 'bus')) {
    each(rest.loads, ['attributes', 'loads'], ({ id, bus, ...attributes }, index) =>
      grid.addLoad(idOf(id ?? index + 1, `a load's "id"`), idOf(bus, `a load's "bus"`), attributes),
    );
    delete rest.loads;
  }
  if (listsElements(rest.switches, 'from')) {
    each(rest.switches, ['attributes', 'switches'], ({ id, from, to, ...attributes }, index) =>
      grid.addSwitch(
        idOf(id ?? index + 1, `a switch's "id"`),
        idOf(from, `a switch's "from"`),
        idOf(to, `a switch's "to"`),
        attributes,
      ),
    );
    delete rest.switches;
  }
  grid.attributes = gridAttributes(setPointsAside(grid, rest));
  const links: DcLink[] = [];
  each(dcLinks, ['attributes', 'dcLinks'], (link, index) => links.push(dcLink(grid, link, index)));
  if (links.length > 0) grid.attributes.dcLinks = links;
}

/** Older files may hold anything under `loads` or `switches`, and that stays free-form. */
function listsElements(list: unknown, busField: string): boolean {
  return Array.isArray(list) && list.some((item) => isObject(item) && busField in item);
}

function addGenerator(grid: Grid, generator: Attributes, home?: string): void {
  const { id, bus, ...attributes } = generator;
  const busId = idOf(bus ?? home, `a generator's "bus"`);
  if (home !== undefined && busId !== home) {
    throw new InputError(`a generator under bus ${quote(home)} names bus ${quote(busId)}`);
  }
  const place = grid.generators.count + 1;
  grid.addGenerator(idOf(id ?? place, `a generator's "id"`), busId, attributes);
}

function belongsInAttributes(kind: ElementKind, field: string): boolean {
  const rules = attributeRules[kind];
  // Older files may have the newer names there, and get a warning.
  const isKnown = Object.hasOwn(rules, field) && rules[field].since === undefined;
  return field === 'inService' || field === 'generators' || isKnown;
}

function gridAttributes(given: Attributes): Attributes {
  const attributes = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== null && value !== undefined),
  );
  const { name, baseMva } = attributes;
  const fault = (reason: string, ...path: string[]) =>
    new GraphError(`the grid's ${reason}`, ['attributes', ...path]);
  if (nestsTooDeep(attributes)) {
    throw fault(`attributes nest deeper than ${limits.nestingDepth} levels`);
  }
  const json = JSON.stringify(attributes);
  if (Buffer.byteLength(json) > limits.attributeBytes) {
    throw fault(`free-form attributes are over ${limits.attributeBytes} bytes`);
  }
  if (name !== undefined && typeof name !== 'string') {
    throw fault(`name must be text, not ${quote(name)}`, 'name');
  }
  if (baseMva !== undefined && !(Number.isFinite(baseMva) && (baseMva as number) > 0)) {
    throw fault(`baseMva must be a positive number, not ${quote(baseMva)}`, 'baseMva');
  }
  return JSON.parse(json) as Attributes;
}

/** Checks one DC link against the grid's buses. */
export function dcLink(grid: Grid, link: Attributes, index: number): DcLink {
  const id = idOf(link.id ?? index + 1, `a DC link's "id"`);
  const fault = (reason: string) => new InputError(`DC link ${quote(id)}: ${reason}`);
  const bus = (end: string) => {
    const busId = idOf(link[end], `a DC link's "${end}"`);
    if (grid.buses.find(busId) === NONE) throw fault(`unknown bus ${quote(busId)}`);
    return busId;
  };
  const power = (name: string) => {
    const value = link[name];
    if (typeof value === 'number' && Math.abs(value) <= limits.megawatts) return value;
    throw fault(`${name} must be a number within ±${limits.megawatts}`);
  };
  const { inService = true } = link;
  if (typeof inService !== 'boolean') throw fault('inService must be true or false');
  return {
    id,
    from: bus('from'),
    to: bus('to'),
    inService,
    fromMw: power('fromMw'),
    toMw: power('toMw'),
    ...(link.fromMvar !== undefined && { fromMvar: power('fromMvar') }),
    ...(link.toMvar !== undefined && { toMvar: power('toMvar') }),
  };
}

/** Visits the objects of a list, which may be absent. */
function each(list: unknown, path: JsonPath, visit: (item: Attributes, index: number) => unknown) {
  if (list === undefined || list === null) return;
  const name = quote(path.at(-1));
  if (!Array.isArray(list)) throw new GraphError(`${name} must be a list`, path);
  list.forEach((item: unknown, index) => {
    at([...path, index], () => {
      if (!isObject(item)) throw new InputError(`each item of ${name} must be an object`);
      visit(item, index);
    });
  });
}

function at<T>(path: JsonPath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new GraphError(error.message, path) : error;
  }
}

function objectOf(value: unknown, what: string): Attributes {
  if (value === undefined || value === null) return {};
  if (isObject(value)) return value;
  throw new InputError(`${what} must be an object`);
}

function idOf(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  if (value === undefined) throw new InputError(`${what} is missing`);
  if (typeof value !== 'number') throw new InputError(`${what} must be text or a number`);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
  throw new InputError(`${what} has too many digits for a number; put it in quotes`);
}
