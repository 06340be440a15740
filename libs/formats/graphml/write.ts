import type { Attributes } from '../../grid/attributes.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { graphAttributes, savedAttributes } from '../../grid/saved-attributes.js';
import type { Table } from '../../grid/table.js';

/** By attribute name. GraphML has no lists, so those, and values of mixed types, go as JSON. */
type Keys = Map<string, { id: string; type: string }>;

const TYPES: Record<string, string> = { number: 'double', boolean: 'boolean', string: 'string' };
/** What XML 1.0 cannot hold, even escaped. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function* graphMlText(grid: Grid): Generator<string> {
  const { buses, lines } = grid;
  const own = graphAttributes(grid);
  const keys = {
    graph: keysOf('g', [own]),
    node: keysOf('n', rowsOf(buses)),
    edge: keysOf('e', rowsOf(lines)),
  };
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  for (const [domain, named] of Object.entries(keys)) {
    for (const [name, { id, type }] of named) {
      const start = `  <key id="${id}" for="${domain}" attr.name="${escaped(name)}" attr.type=`;
      if (type === 'json') yield `${start}"string"><desc>JSON</desc></key>\n`;
      else if (name === 'inService') yield `${start}"boolean"><default>true</default></key>\n`;
      else yield `${start}"${type}"/>\n`;
    }
  }
  yield `  <graph edgedefault="undirected">${data(keys.graph, own)}\n`;
  for (const slot of buses.inOrder()) {
    const content = data(keys.node, savedAttributes(buses, slot));
    yield `    <node id="${escaped(buses.id(slot))}">${content}</node>\n`;
  }
  for (const slot of lines.inOrder()) {
    const [id, source, target] = [lines.id(slot), ...grid.busIds(lines, slot)].map((text) =>
      escaped(text),
    );
    const content = data(keys.edge, savedAttributes(lines, slot));
    yield `    <edge id="${id}" source="${source}" target="${target}">${content}</edge>\n`;
  }
  yield '  </graph>\n</graphml>\n';
}

function* rowsOf(table: Table): Generator<Attributes> {
  yield Object.fromEntries([...table.columns.keys()].map((name) => [name, 0]));
  if (table.out > 0) yield { inService: false };
  if (table.hasAbnormal()) yield { normallyInService: true };
  yield* table.notes.values();
}

function keysOf(prefix: string, rows: Iterable<Attributes>): Keys {
  const keys: Keys = new Map();
  for (const row of rows) {
    for (const [name, value] of Object.entries(row)) {
      if (value === undefined) continue;
      const unfit = typeof value === 'string' && FORBIDDEN.test(value);
      const type = (!unfit && TYPES[typeof value]) || 'json';
      const key = keys.get(name);
      if (key === undefined) keys.set(name, { id: `${prefix}${keys.size}`, type });
      else if (key.type !== type) key.type = 'json';
    }
  }
  return keys;
}

function data(keys: Keys, attributes: Attributes): string {
  let text = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const { id, type } = keys.get(name)!;
    const content = type === 'string' ? (value as string) : JSON.stringify(value);
    text += `<data key="${id}">${escaped(content, /[&<>\r]/g)}</data>`;
  }
  return text;
}

function escaped(text: string, special = /[&<>"\t\n\r]/g): string {
  if (FORBIDDEN.test(text)) throw new InputError(`XML cannot hold the text ${quote(text)}`);
  return text.replace(special, (char) => `&#${char.charCodeAt(0)};`);
}
