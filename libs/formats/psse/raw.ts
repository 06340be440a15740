// PSS/E RAW, versions 30 to 35: sections in a fixed order, each ended by a record of 0.
import type { Grid } from '../../grid/grid.js';
import { DEFAULT_BASE_MVA } from '../electrical.js';
import { Faults } from '../input/faults.js';
import type { Source } from '../input/source.js';
import { RawCase } from './case.js';
import * as elements from './elements.js';
import { RawRecords, type RawRecord } from './records.js';
import { readTransformer } from './transformers.js';

interface Section {
  name: string;
  /** Absent for a section that is only counted. */
  read?: (raw: RawCase, record: RawRecord) => void;
}

function sectionsOf(version: number): Section[] {
  const when = (present: boolean, section: Section) => (present ? [section] : []);
  const counted = (...names: string[]) => names.map((name) => ({ name }));
  const switchedShunts = { name: 'switched shunt', read: elements.readSwitchedShunt };
  return [
    { name: 'bus', read: elements.readBus },
    { name: 'load', read: elements.readLoad },
    ...when(version >= 31, { name: 'fixed shunt', read: elements.readFixedShunt }),
    { name: 'generator', read: elements.readGenerator },
    { name: 'branch', read: elements.readBranch },
    ...when(version >= 34, { name: 'switching device', read: elements.readSwitchingDevice }),
    { name: 'transformer', read: readTransformer },
    { name: 'area interchange' },
    { name: 'two-terminal DC', read: elements.readTwoTerminalDc },
    { name: 'VSC DC', read: elements.readVscDc },
    ...when(version < 31, switchedShunts),
    ...counted('impedance correction', 'multi-terminal DC', 'multi-section line', 'zone'),
    ...counted('inter-area transfer', 'owner', 'FACTS device'),
    ...when(version >= 31, switchedShunts),
    ...counted('GNE device', 'induction machine'),
  ];
}

const endsSection = ({ fields }: RawRecord) => fields[0] === '0';
const endsFile = ({ fields }: RawRecord) => fields.length === 1 && /^q$/i.test(fields[0]);

export function parseRaw(source: Source): Grid {
  const records = new RawRecords(source);
  const raw = openCase(source, records);
  const faults = new Faults();
  const sections = sectionsOf(raw.version);
  let place = 0;
  let inside = false;
  let record = records.next();
  for (; record && !endsFile(record); record = records.next()) {
    inside = !endsSection(record);
    if (!inside) {
      // Later sections would only repeat the faults of the buses.
      if (place++ === 0) faults.check();
      // Some writers of version 34 leave this section out.
      const skipped =
        sections[place]?.name === 'switching device' && /begin transformer/i.test(record.comment);
      if (skipped) place++;
      continue;
    }
    const { name = 'substation or later', read } = sections[place] ?? {};
    try {
      if (read) read(raw, record);
      else raw.remarks.passOver(`${name} records`);
    } catch (error) {
      faults.add(source.locate(error, record.offset));
    }
  }
  const transformers = sections.findIndex(({ read }) => read === readTransformer);
  if (!record && place < sections.length) {
    const reason = `the file ends in the ${sections[place].name} data, with no closing Q; is it cut short?`;
    if (inside || place <= transformers)
      faults.add(source.fault(reason, source.text.trimEnd().length));
    else if (place < sections.findLastIndex(({ read }) => read)) source.warn(reason);
  }
  faults.check();
  raw.remarks.report(source, raw.grid);
  return raw.grid;
}

function openCase(source: Source, records: RawRecords): RawCase {
  const head = records.next();
  if (head === undefined) throw source.fault('the file holds no records');
  if (head.code(0, 0, 0, 1) === 1) {
    throw source.fault(
      'this is a change case (IC = 1), which holds only a part of a grid',
      head.offset,
    );
  }
  const baseMva = head.number(1, DEFAULT_BASE_MVA);
  if (baseMva <= 0) throw head.fault(1, 'is the base MVA, and must be positive');
  records.skipTitles();

  let version =
    head.number(2, 0) || Number(/(?:PSS\S{0,4}E-?|rawd?) ?(\d\d)\b/i.exec(head.comment)?.[1]);
  if (!version) {
    // The version number came in with 31, which took the two shunt fields out of the bus record.
    const fields = records.peek()?.fields.length;
    version = fields === 13 ? 33 : fields === 9 ? 32 : 30;
    source.warn(`the file gives no version, so it is read as version ${version}`, head.offset);
  }
  if (!(version >= 30 && version < 36)) {
    throw source.fault(
      `RAW version ${version} is not supported; save the case in one from 30 to 35`,
      head.offset,
    );
  }
  const raw = new RawCase(records, Math.floor(version), baseMva);
  // From version 34, solver settings may come before the buses.
  const setting = (record?: RawRecord) => record && /^[a-z]{2}/i.test(record.text(0));
  if (version >= 34) {
    while (setting(records.peek())) records.next();
    if (records.peek()?.fields[0] === '0') records.next();
  }
  return raw;
}
