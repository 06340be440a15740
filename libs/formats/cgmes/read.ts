import { FileError } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import type { NestedFile } from '../input/nested-files.js';
import { Network } from '../physical/network.js';
import type { ReadOptions } from '../read-options.js';
import { readBranches } from './branches.js';
import { CONSUMERS, MODELLED } from './classes.js';
import { readHvdc } from './hvdc.js';
import { Injections } from './injections.js';
import { groupBy, type CimModel } from './objects.js';
import { readPositions } from './positions.js';
import { readProfiles } from './profiles.js';
import { Topology } from './topology.js';

/** `path` is the folder or archive that holds the files. */
export async function readCgmes(
  path: string,
  files: NestedFile[],
  options: ReadOptions,
): Promise<Grid> {
  const { model, version } = await readProfiles(path, files, options);
  requireEquipment(model);
  requireState(model);
  const network = new Network(`CGMES ${version}`);
  const { grid, remarks } = network;
  remarks.count('substations', model.all('Substation').length);
  remarks.count('voltageLevels', model.all('VoltageLevel').length);
  remarks.count('busbarSections', model.all('BusbarSection').length);

  const topology = new Topology(model, network);
  readBranches(model, topology, network);
  const injections = new Injections(model, topology, network);
  injections.read();
  readHvdc(model, injections, network);
  readPositions(model, topology, network);
  remarks.report({ warn: (reason) => options.warn?.(`${path}: ${reason}`) }, grid);
  return grid;
}

/** A state for equipment that no file defines means that part of the grid is missing. */
function requireEquipment(model: CimModel): void {
  for (const object of model.objects.values()) {
    if (object.defined || !MODELLED.has(object.type)) continue;
    throw object.fault('no file defines it; supply the EQ profile that this file was made for');
  }
}

/** Each country's equipment needs its own SSH. */
function requireState(model: CimModel): void {
  const stated = model.all(...CONSUMERS, 'SynchronousMachine');
  for (const [file, objects] of groupBy(stated, (object) => object.file)) {
    if (objects.some(({ values }) => values.p !== undefined)) continue;
    const reason = `no file gives the power of ${objects[0].label} or of any other load or machine here`;
    const remedy = "supply this model's SSH profile, in one folder or zip with the other profiles";
    throw new FileError({ file, line: objects[0].line }, `${reason}; ${remedy}`);
  }
}
