import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { Faults } from '../input/faults.js';
import type { Source } from '../input/source.js';
import { Network, type Node } from '../physical/network.js';
import { NODE_COLUMNS, readLine, readTransformer } from './branches.js';
import { isBoundary, readNode } from './nodes.js';
import { readBlocks, type UcteRecord } from './records.js';

export function parseUcte(source: Source): Grid {
  const { version, blocks } = readBlocks(source);
  const network = new Network(version ? `UCTE-DEF ${version}` : 'UCTE-DEF');
  const { grid, remarks } = network;
  Object.assign(remarks.counts, { substations: null, voltageLevels: null, busbarSections: null });
  const faults = new Faults();
  const each = (records: UcteRecord[], read: (record: UcteRecord) => void) => {
    for (const record of records) {
      try {
        read(record);
      } catch (error) {
        faults.add(source.locate(error, record.offset));
      }
    }
    faults.check();
  };

  const branches = [...blocks.L, ...blocks.T];
  const used = new Set(branches.flatMap((record) => NODE_COLUMNS.map((at) => record.text(at))));
  const nodes = new Map<string, Node>();
  each(blocks.N, (record) => {
    const code = record.text(NODE_COLUMNS[0]);
    // A country's file may list the boundary nodes of all Europe.
    if (isBoundary(code) && !used.has(code)) remarks.count('boundaryInjections');
    else nodes.set(code, readNode(record, network));
  });
  each(blocks.L, (record) => readLine(record, nodes, network));

  const transformers = new Set(blocks.T.map(({ branchId }) => branchId));
  const regulations = new Map<string, UcteRecord>();
  each(blocks.R, (record) => {
    const id = record.branchId;
    if (!transformers.has(id))
      throw record.fault(`unknown transformer ${quote(id)}; supply it in the ##T block`);
    if (regulations.has(id))
      throw record.fault(`transformer ${quote(id)} has a regulation already`);
    regulations.set(id, record);
  });
  each(blocks.T, (record) =>
    readTransformer(record, regulations.get(record.branchId), nodes, network),
  );

  const tabulated = new Set(blocks.TT.map(({ branchId }) => branchId)).size;
  const effect = 'the impedance is that of ##T at every tap, and the ratio follows ##R';
  remarks.passOver('tables of taps (##TT)', tabulated, effect);
  remarks.report(source, grid);
  return grid;
}
