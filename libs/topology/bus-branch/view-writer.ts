import { isDeepStrictEqual } from 'node:util';
import { NONE } from '../../graph/arrays/lists.js';
import type { Attributes } from '../../grid/attributes.js';
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { IN_SERVICE, NORMALLY_IN_SERVICE, type Table } from '../../grid/table.js';
import type { Row } from './rows.js';

/** Hears of each change to a view. An update lists what differs, with NaN for what is dropped. */
export interface ViewListener {
  beforeChange(change: Change): void;
  afterChange(change: Change, slot: number): void;
}

function writeRow(table: Table, slot: number, { numbers, notes }: Row): void {
  numbers.forEach((value, name) => table.setNumber(name, slot, value));
  table.setNotes(slot, notes);
}

/** Brings the rows of a view to what they should hold, by as few changes as will do. */
export class ViewWriter {
  constructor(
    private readonly grid: Grid,
    private readonly listener?: ViewListener,
  ) {}

  /** Returns the row's slot, which stays the same when it moves to another bus. */
  put(table: Table, id: string, order: number, buses: number[], row: Row): number {
    const { kind } = table;
    const slot = table.find(id);
    const stays =
      slot !== NONE &&
      buses.every((bus, end) => table.bus(slot, end) === bus) &&
      ((table.status[slot] ^ row.status) & NORMALLY_IN_SERVICE) === 0;
    if (!stays) {
      this.remove(table, id);
      const busIds = buses.map((bus) => this.grid.buses.id(bus));
      return this.change({ kind, action: 'add', id, buses: busIds }, () => {
        const added = table.insert(id, row.status, buses, order);
        writeRow(table, added, row);
        return added;
      });
    }
    const attributes = differences(table, slot, row);
    if (Object.keys(attributes).length > 0) {
      this.change({ kind, action: 'update', id, attributes }, () => {
        table.clearAttributes(slot);
        writeRow(table, slot, row);
        return slot;
      });
    }
    const inService = (row.status & IN_SERVICE) !== 0;
    if (table.inService(slot) === inService) return slot;
    return this.change({ kind, action: inService ? 'restore' : 'outage', id }, () => {
      table.setInService(slot, inService);
      return slot;
    });
  }

  /** A bus must be bare by then. */
  remove(table: Table, id: string): void {
    const slot = table.find(id);
    if (slot === NONE) return;
    this.change({ kind: table.kind, action: 'remove', id }, () => {
      table.remove(slot);
      return slot;
    });
  }

  private change(change: Change, make: () => number): number {
    this.listener?.beforeChange(change);
    const slot = make();
    this.listener?.afterChange(change, slot);
    return slot;
  }
}

function differences(table: Table, slot: number, { numbers, notes = {} }: Row): Attributes {
  const found: [string, unknown][] = [];
  for (const name of new Set([...table.columns.keys(), ...numbers.keys()])) {
    const value = numbers.get(name) ?? NaN;
    if (!Object.is(value, table.number(name, slot))) found.push([name, value]);
  }
  const former = table.notes.get(slot) ?? {};
  if (former !== notes) {
    for (const name of Object.keys({ ...former, ...notes })) {
      if (!isDeepStrictEqual(former[name], notes[name])) found.push([name, notes[name] ?? NaN]);
    }
  }
  return Object.fromEntries(found);
}
