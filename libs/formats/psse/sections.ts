// The sections of a RAW file, in order.
import type { RawCase } from './case.js';
import { readTwoTerminalDc, readVscDc } from './dc-lines.js';
import * as elements from './elements.js';
import { readGenerator } from './generators.js';
import type { RawRecord } from './records.js';
import { readTransformer } from './transformers.js';

export interface Section {
  name: string;
  /** Absent for a section that is only counted. */
  read?: (raw: RawCase, record: RawRecord) => void;
  /** Of leaving it out. */
  effect?: string;
  /** How many more lines belong to the element that starts with this record. */
  furtherLines?: (record: RawRecord) => number;
}

const NO_EFFECT = 'none on the results';
const count = (record: RawRecord, place: number) => Math.max(0, Number(record.text(place)) || 0);

function gneLines(record: RawRecord): number {
  const first = 3 + count(record, 2);
  return [0, 1, 2].reduce((sum, place) => sum + Math.ceil(count(record, first + place) / 10), 1);
}

export function sectionsOf(version: number): Section[] {
  const when = (present: boolean, section: Section) => (present ? [section] : []);
  const switchedShunts = { name: 'switched shunt', read: elements.readSwitchedShunt };
  return [
    { name: 'bus', read: elements.readBus },
    { name: 'load', read: elements.readLoad },
    ...when(version >= 31, { name: 'fixed shunt', read: elements.readFixedShunt }),
    { name: 'generator', read: readGenerator },
    { name: 'branch', read: elements.readBranch },
    ...when(version >= 34, { name: 'switching device', read: elements.readSwitchingDevice }),
    { name: 'transformer', read: readTransformer },
    { name: 'area interchange', effect: 'no area holds its scheduled exchange' },
    { name: 'two-terminal DC', read: readTwoTerminalDc },
    { name: 'VSC DC', read: readVscDc },
    ...when(version < 31, switchedShunts),
    { name: 'impedance correction', effect: 'impedances do not follow taps or phase shifts' },
    {
      name: 'multi-terminal DC',
      effect: 'the power of their converters is missing',
      furtherLines: (record) => count(record, 1) + count(record, 2) + count(record, 3),
    },
    { name: 'multi-section line', effect: 'each section goes out alone' },
    { name: 'zone', effect: NO_EFFECT },
    { name: 'inter-area transfer', effect: NO_EFFECT },
    { name: 'owner', effect: NO_EFFECT },
    { name: 'FACTS device', effect: 'their reactive power and any series path are missing' },
    ...when(version >= 31, switchedShunts),
    { name: 'GNE device', effect: 'their power is missing', furtherLines: gneLines },
    { name: 'induction machine', effect: 'their load or generation is missing' },
  ];
}
