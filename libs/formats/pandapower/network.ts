// A pandapower network's tables, from whichever file, as a grid.
import { InputError, type FileError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { setGridAttributes } from '../../grid/serialized-graph.js';
import { Faults } from '../input/faults.js';
import type { ReadOptions } from '../read-options.js';
import { recordReading } from '../reading.js';
import { Remarks } from '../remarks.js';
import { readImpedance, readLine, readSeriesCompensator } from './branches.js';
import { place, readBus, readVoltage, toDegrees } from './buses.js';
import { formerFingerprint } from './former-fingerprint.js';
import type { FrameRow } from './frames.js';
import * as generators from './generators.js';
import * as loads from './loads.js';
import { Net } from './net.js';
import { savedOptions } from './options.js';
import { checkSwitchPlaced, readSwitch } from './switches.js';
import { TAP_TABLE } from './taps.js';
import { readTrafo, readTrafo3w } from './transformers.js';

export interface NetworkFile {
  tables: string[];
  rows(table: string): FrameRow[];
  /** `name`, `sn_mva` and `f_hz`. */
  parameters: FrameRow;
  flowOptions: FrameRow;
  flowOptionNames: string[];
  fault(reason: string, table?: string): FileError;
  warn(reason: string): void;
}

type RowReader = (net: Net, row: FrameRow, table: string) => void;

const readStep: RowReader = (net, row, table) => net.addStep(table, row);

/** In the order in which they are read. */
const READERS: Record<string, RowReader> = {
  bus: readBus,
  bus_geodata: (net, row) => place(net, row.index, [row.optional('x'), row.optional('y')]),
  res_bus: readVoltage,
  [TAP_TABLE]: readStep,
  [loads.SHUNT_TABLE]: readStep,
  switch: readSwitch,
  line: readLine,
  trafo: readTrafo,
  trafo3w: readTrafo3w,
  impedance: readImpedance,
  tcsc: readSeriesCompensator,
  load: loads.readLoad,
  asymmetric_load: loads.readAsymmetricLoad,
  motor: loads.readMotor,
  ward: loads.readWard,
  shunt: loads.readShunt,
  ext_grid: generators.readExternalGrid,
  gen: generators.readGenerator,
  sgen: generators.readStaticGenerator,
  asymmetric_sgen: generators.readAsymmetricGenerator,
  storage: generators.readStorage,
  xward: loads.readExtendedWard,
  dcline: generators.readDcLine,
  svc: generators.readCompensator,
  ssc: generators.readCompensator,
};

/** What it means that a table is left out, by its name. */
const EFFECTS: [RegExp, string][] = [
  [/^controller$/, 'taps and set points stay as saved, as in runpp without run_control'],
  [/^vsc|_dc$/, 'the DC grid exchanges no power, so flows near its converters will differ'],
  [/cost$|geodata$|characteristic|curve|^(measurement|group|protection)$/, 'none on the flows'],
  [/^/, 'any equipment in it takes no part in the flows'],
];

export function gridOfNetwork(file: NetworkFile, { substations = false }: ReadOptions): Grid {
  if (!file.tables.includes('bus'))
    throw file.fault('the pandapower network has no table of buses');
  if (file.parameters.has('sn_kva')) {
    throw file.fault('this is from pandapower 1; save it again with a later version');
  }
  const faults = new Faults();
  const attempt = <T>(table: string, where: string, step: () => T): T | undefined => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.add(file.fault(`${where}: ${error.message}`, table));
      return undefined;
    }
  };
  const parsed = new Map<string, FrameRow[]>();
  const rowsOf = (table: string) => {
    if (!parsed.has(table)) parsed.set(table, attempt(table, table, () => file.rows(table)) ?? []);
    return parsed.get(table)!;
  };
  const readTable = (table: string, read: RowReader) => {
    for (const row of rowsOf(table)) {
      attempt(table, `${table} ${row.index}`, () => read(net, row, table));
    }
  };

  const net = attempt('user_pf_options', 'the network', () => emptyNet(file, substations))!;
  faults.check();
  for (const [table, read] of Object.entries(READERS)) {
    readTable(table, read);
    if (table === 'bus') faults.check();
  }
  faults.check();
  if (net.endSwitches.size > 0) readTable('switch', checkSwitchPlaced);
  for (const table of file.tables) {
    if (Object.hasOwn(READERS, table) || /^(res)?_/.test(table)) continue;
    const [, effect] = EFFECTS.find(([names]) => names.test(table))!;
    net.remarks.passOver(table, rowsOf(table).length, effect);
  }
  faults.check();
  toDegrees(net.grid);
  net.remarks.report(file, net.grid);
  if (!substations) {
    recordReading(net.grid, {
      formerFingerprint: formerFingerprint(rowsOf, net.baseMva, net.hertz),
    });
  }
  return net.grid;
}

function emptyNet(file: NetworkFile, substations: boolean): Net {
  const { parameters } = file;
  const [baseMva, hertz] = Object.entries({ sn_mva: 1, f_hz: 50 }).map(([name, standard]) => {
    const value = parameters.number(name, standard);
    if (value > 0) return value;
    throw new InputError(`${name} must be a positive number`);
  });
  const remarks = new Remarks();
  remarks.format = 'pandapower';
  const options = savedOptions(file.flowOptions, file.flowOptionNames, remarks);
  const net = new Net({ baseMva, hertz, options, substations }, remarks);
  setGridAttributes(net.grid, { name: parameters.text('name'), baseMva });
  const { reactiveLimits, distributedSlack } = options;
  if (reactiveLimits || distributedSlack) {
    net.grid.attributes.flowOptions = { reactiveLimits, distributedSlack };
  }
  return net;
}
