// PSS/E RAW, versions 30 to 35: sections in a fixed order, each ended by a record of 0.
import { InputError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { DEFAULT_BASE_MVA } from '../electrical.js';
import { Faults } from '../input/faults.js';
import { Source } from '../input/source.js';
import type { ReadOptions } from '../read-options.js';
import { markSwingMachines } from '../swing-machines.js';
import { RawCase, type RawHeader } from './case.js';
import { endsFile, endsSection, RawRecords, type RawRecord } from './records.js';
import { sectionsOf } from './sections.js';
import { Substations } from './substations.js';

export function parseRaw(source: Source, options: ReadOptions = {}): Grid {
  const substations = new Substations();
  const plain = readSections(source);
  let raw = plain.raw;
  const { counts } = raw.remarks;
  try {
    if (plain.rest) readSubstations(raw, plain.rest, substations, source);
  } catch (error) {
    if (options.substations || !(error instanceof InputError)) throw error;
    source.warn(`the substation data cannot be read, and is not used: ${error.message}`);
  }
  if (options.substations && (counts.substations || counts.switches)) {
    // The nodes are known only at the end of the file, so it is read again, without its warnings.
    raw = readSections(new Source(source.file, source.text), substations).raw;
    const faults = new Faults();
    substations.finish(source, faults, raw.grid, raw.remarks, raw.buses);
    faults.check();
    Object.assign(raw.remarks.counts, counts);
  } else {
    substations.placeBuses(raw.grid);
    raw.former.record(raw.grid);
    raw.remarks.passOver(
      'substations, whose nodes and switches you get with --substations',
      counts.substations ?? 0,
      'each bus is whole, even where its switches are open, and no switch can be operated',
    );
  }
  markSwingMachines(raw.grid);
  raw.remarks.report(source, raw.grid);
  return raw.grid;
}

/** `rest` is the first record that follows the sections. */
function readSections(
  source: Source,
  substations?: Substations,
): { raw: RawCase; rest?: RawRecord } {
  const records = new RawRecords(source);
  const raw = new RawCase(records, readHeader(source, records), substations);
  startCounts(raw);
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
      // Some writers of version 34 leave sections out.
      const skipped =
        sections[place]?.name === 'switching device' && /begin transformer/i.test(record.comment);
      if (skipped) place++;
      if (/begin substation data/i.test(record.comment)) place = sections.length;
      continue;
    }
    if (place >= sections.length) break;
    const { name, read, effect, furtherLines } = sections[place];
    try {
      if (read) read(raw, record);
      else raw.remarks.passOver(`${name} records`, 1, effect);
      for (let left = furtherLines?.(record) ?? 0; left > 0; left--) records.continuation();
    } catch (error) {
      faults.add(source.locate(error, record.offset));
    }
  }
  const transformers = sections.findIndex(({ name }) => name === 'transformer');
  if (!record && place < sections.length) {
    const reason = `the file ends in the ${sections[place].name} data, with no closing Q; is it cut short?`;
    if (inside || place <= transformers)
      faults.add(source.fault(reason, source.text.trimEnd().length));
    else if (place < sections.findLastIndex(({ read }) => read)) source.warn(reason);
  }
  faults.check();
  return { raw, rest: record && !endsFile(record) ? record : undefined };
}

function readSubstations(
  raw: RawCase,
  first: RawRecord,
  substations: Substations,
  source: Source,
): void {
  const { records, remarks } = raw;
  let record: RawRecord | undefined = first;
  const goesOn = (next: RawRecord) => raw.version >= 34 && !endsSection(next) && !endsFile(next);
  for (; record && goesOn(record); record = records.next()) {
    try {
      substations.read(record, records, remarks);
    } catch (error) {
      throw source.locate(error, record.offset);
    }
  }
  for (; record && !endsFile(record); record = records.next()) {
    if (!endsSection(record)) remarks.passOver('records after the last section', 1, 'not known');
  }
}

function startCounts({ remarks, version }: RawCase): void {
  const sinceVersion34 = version >= 34 ? 0 : null;
  remarks.format = `PSS/E RAW ${version}`;
  Object.assign(remarks.counts, {
    substations: sinceVersion34,
    voltageLevels: null,
    busbarSections: null,
    switches: sinceVersion34,
    breakers: sinceVersion34,
    openSwitches: sinceVersion34,
    lines: 0,
    transformers2: 0,
    transformers3: 0,
    generators: 0,
    loads: 0,
    loadMw: 0,
    boundaryInjections: 0,
    hvdcConverters: 0,
  });
}

function readHeader(source: Source, records: RawRecords): RawHeader {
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
  // From version 34, solver settings may come before the buses.
  const setting = (record?: RawRecord) => record && /^[a-z]{2}/i.test(record.text(0));
  if (version >= 34) {
    while (setting(records.peek())) records.next();
    if (records.peek()?.fields[0] === '0') records.next();
  }
  const [transformer, line] = [3, 4].map((place) => Number(head.text(place)) > 0);
  return { version: Math.floor(version), baseMva, ratesCurrent: { transformer, line } };
}
