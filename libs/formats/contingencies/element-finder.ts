import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { lineBetween } from '../../grid/line-lookup.js';
import type { Table } from '../../grid/table.js';
import { KINDS, type Elements, type Kind } from './draft.js';

/** The attribute by which several rows go under one id: a transformer's legs, a bus's nodes. */
const GROUPS: Partial<Record<Kind, string>> = { lines: 'transformerId', buses: 'voltageLevelId' };

/** Finds elements as lists name them. It throws an InputError rather than guess. */
export class ElementFinder {
  private readonly indexes = new Map<string, Map<string, string[]>>();

  constructor(readonly grid: Grid) {}

  /** By id, alias, group or unique name. Empty if there is none. */
  lookUp(kind: Kind, text: string): string[] {
    const table = this.grid[kind];
    const slot = table.resolve(text);
    if (slot !== NONE) return [table.id(slot)];
    const group = GROUPS[kind] ? this.having(table, GROUPS[kind], text) : [];
    if (group.length > 0) return group;
    const named = this.having(table, 'name', text);
    const isOneTransformer = (id: string) => table.text('transformerId', table.find(id)) ?? id;
    if (new Set(named.map(isOneTransformer)).size <= 1) return named;
    throw new InputError(`several ${kind} are named ${quote(text)}; give an id`);
  }

  named(kind: Kind, text: string): Elements {
    const ids = this.lookUp(kind, text);
    if (ids.length > 0) return { [kind]: ids };
    throw new InputError(`unknown ${this.grid[kind].kind} ${quote(text)}`);
  }

  ofAnyKind(text: string): Elements {
    const kinds = KINDS.filter((kind) => this.lookUp(kind, text).length > 0);
    if (kinds.length === 1) return this.named(kinds[0], text);
    if (kinds.length === 0) throw new InputError(`unknown element ${quote(text)}`);
    throw new InputError(`${quote(text)} is among the ${kinds.join(' and ')}; add a column "Type"`);
  }

  /** The branch or switch between two buses, or the transformer between three, in any order. */
  between(buses: string[], circuit?: string): Elements {
    const ids = orders(buses).map((order) => `${order.join('-')}-${circuit ?? '1'}`);
    if (buses.length === 3) {
      const legs = ids.flatMap((id) => this.having(this.grid.lines, 'transformerId', id));
      if (legs.length === 3) return { lines: legs };
      throw new InputError(`there is no three-winding transformer ${ids[0]}`);
    }
    const [from, to] = buses.map((bus) => this.lookUp('buses', bus));
    // Without a circuit, only a line that stands alone between two plain buses is certain.
    if (circuit !== undefined || from.length > 1 || to.length > 1) {
      const lines = [...new Set(ids.flatMap((id) => this.having(this.grid.lines, 'aliasId', id)))];
      const switches = ids.filter((id) => this.grid.switches.find(id) !== NONE);
      if (lines.length + switches.length === 1) return { lines, switches };
      if (from.length > 1 || to.length > 1)
        throw new InputError(`there is no single branch ${ids[0]}`);
    }
    const ends = { from: from[0] ?? buses[0], to: to[0] ?? buses[1], circuit };
    return { lines: [lineBetween(this.grid, ends)] };
  }

  /** The generator or load with that id at a bus, or without an id all that are there. */
  at(kind: 'generators' | 'loads', bus: string, id?: string): string[] {
    const { buses, [kind]: table } = this.grid;
    const there = this.named('buses', bus).buses!.flatMap((node) => table.at(buses.find(node)));
    const unitOf = (slot: number) =>
      kind === 'loads' ? /^\d+-(.*)/.exec(table.id(slot))?.[1] : table.text('unit', slot);
    // One that stands alone and has no id at its bus is 1 by convention.
    const matches = (slot: number) =>
      id === undefined || id === (unitOf(slot) ?? (there.length === 1 ? '1' : undefined));
    return there.filter(matches).map((slot) => table.id(slot));
  }

  private having(table: Table, attribute: string, value: string): string[] {
    const key = `${table.kind} ${attribute}`;
    let index = this.indexes.get(key);
    if (index === undefined) {
      this.indexes.set(key, (index = new Map<string, string[]>()));
      for (const slot of table.inOrder()) {
        const text = table.text(attribute, slot);
        if (text && !index.get(text)?.push(table.id(slot))) index.set(text, [table.id(slot)]);
      }
    }
    return index.get(value) ?? [];
  }
}

function orders(items: string[]): string[][] {
  if (items.length === 1) return [items];
  return items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}
