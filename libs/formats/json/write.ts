import type { Grid } from '../../grid/grid.js';
import { graphAttributes, savedAttributes } from '../../grid/saved-attributes.js';

/** A JSON array with one item to a line, so that a diff or a message points at one element. */
export function* jsonList<T>(
  items: Iterable<T>,
  indent: string,
  valueOf: (item: T) => unknown = (item) => item,
): Generator<string> {
  let before = '[';
  for (const item of items) {
    yield `${before}\n${indent}  ${JSON.stringify(valueOf(item))}`;
    before = ',';
  }
  yield before === '[' ? '[]' : `\n${indent}]`;
}

export function* nativeJsonText(grid: Grid): Generator<string> {
  const { buses, lines } = grid;
  yield '{\n  "options": {"type":"undirected","multi":true,"allowSelfLoops":true},\n  "attributes": ';
  let before = '{';
  for (const [name, value] of Object.entries(graphAttributes(grid))) {
    if (value === undefined) continue;
    yield `${before}\n    ${JSON.stringify(name)}: `;
    if (Array.isArray(value)) yield* jsonList(value, '    ');
    else yield JSON.stringify(value);
    before = ',';
  }
  yield `${before === '{' ? '{}' : '\n  }'},\n  "nodes": `;
  yield* jsonList(buses.inOrder(), '  ', (slot) => ({
    key: buses.id(slot),
    attributes: savedAttributes(buses, slot),
  }));
  yield ',\n  "edges": ';
  yield* jsonList(lines.inOrder(), '  ', (slot) => ({
    key: lines.id(slot),
    source: buses.id(lines.bus(slot, 0)),
    target: buses.id(lines.bus(slot, 1)),
    attributes: savedAttributes(lines, slot),
  }));
  yield '\n}\n';
}
