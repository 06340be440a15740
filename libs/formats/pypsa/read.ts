// A PyPSA network as its `pf` would solve it at one snapshot.
import { InputError } from '../../grid/errors.js';
import { fingerprint } from '../../grid/fingerprint.js';
import type { Grid } from '../../grid/grid.js';
import type { FileSet } from '../input/file-set.js';
import type { ReadOptions } from '../read-options.js';
import { readingOf, recordReading } from '../reading.js';
import { readFolder } from '../tables/read-tables.js';
import { readBranches } from './branches.js';
import { Folder } from './folder.js';
import { readGenerators, readLink, readLoad, readShunt, readStorage } from './injections.js';
import { Network } from './network.js';

const KNOWN_TABLES = new Set(
  `buses lines transformers line_types transformer_types generators storage_units stores loads
  shunt_impedances links processes network snapshots carriers sub_networks global_constraints
  shapes investment_periods`.split(/\s+/),
);

export async function readPypsa(files: FileSet, options: ReadOptions): Promise<Grid> {
  const folder = new Folder(files, options);
  if (folder.tables.includes('scenarios')) {
    throw folder.fault(
      'scenarios',
      'a network with scenarios is several grids; export one of them',
    );
  }
  await folder.chooseSnapshot();
  const network = new Network();
  const { grid, remarks } = network;
  remarks.format = 'PyPSA';
  await readBuses(network, folder);
  folder.faults.check();
  await readBranches(network, folder);
  const supplied = await readGenerators(network, folder);
  await folder.each('storage_units', (row) => readStorage(network, row, 'storage_unit'));
  await folder.each('stores', (row) => readStorage(network, row, 'store'));
  await folder.each('loads', (row) => readLoad(network, row));
  await folder.each('shunt_impedances', (row) => readShunt(network, row));
  await folder.each('links', (row) => readLink(network, row, 'link', supplied));
  await folder.each('processes', (row) => readLink(network, row, 'process', supplied));
  folder.faults.check();

  remarks.simplify(
    'buses in sub-networks without a generator, as unenergised',
    grid.buses.count - supplied.size,
    'their load counts as unserved',
  );
  for (const table of folder.tables) {
    if (table === 'investment_periods') {
      remarks.passOver(table, 1, 'build_year and lifetime take nothing out of service');
    } else if (/^(generators|storage_units|stores|links)-p0?$/.test(table)) {
      remarks.passOver(`results in ${table}.csv`, 1, "the dispatch is p_set, as in PyPSA's pf");
    } else if (!KNOWN_TABLES.has(table.split('-')[0])) {
      remarks.passOver(`${table}.csv`, 1, 'any equipment in it takes no part in the flows');
    }
  }
  remarks.report(folder, grid);
  if (files.kind === 'folder' && options.snapshot === undefined) {
    recordReading(grid, { formerFingerprint: await fingerprintAsTables(files, options) });
  }
  return grid;
}

/** Data of format 1 knows the folder by what the reader of plain tables makes of it. */
async function fingerprintAsTables(files: FileSet, options: ReadOptions) {
  try {
    const grid = await readFolder(files, { ...options, warn: undefined });
    return readingOf(grid)?.formerFingerprint ?? fingerprint(grid);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function readBuses({ grid, remarks, setPoints }: Network, folder: Folder): Promise<void> {
  let inDegrees = true;
  await folder.each('buses', (row) => {
    const [x, y] = [row.optional('x'), row.optional('y')];
    grid.addBus(row.index, {
      name: row.index,
      kv: row.number('v_nom', 1),
      minVm: row.optional('v_mag_pu_min') || undefined,
      maxVm: row.optional('v_mag_pu_max'),
      x,
      y,
    });
    inDegrees &&= Math.abs(x ?? 0) <= 180 && Math.abs(y ?? 0) <= 90;
    setPoints.set(row.index, row.number('v_mag_pu_set', 1));
    if ((row.text('carrier') ?? 'AC') === 'AC') return;
    const effect = 'their loads count as electric, and their lines are solved as AC';
    remarks.simplify('buses of other carriers, as AC buses', 1, effect);
  });
  for (const bus of inDegrees ? grid.buses.inOrder() : []) {
    const { x, y } = grid.buses.attributes(bus);
    grid.buses.assign(bus, { lon: x, lat: y, x: null, y: null });
  }
}
