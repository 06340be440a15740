// PyPSA's lines and transformers.
import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import { DEFAULT_BASE_MVA, quadrature } from '../electrical.js';
import type { FrameRow } from '../pandapower/frames.js';
import { transformerAttributes } from '../transformer-circuit.js';
import type { Folder } from './folder.js';
import { isActive, type Network } from './network.js';
import { standardTypes } from './standard-types.js';

type Types = Map<string, FrameRow>;

export async function readBranches(network: Network, folder: Folder): Promise<void> {
  const typesOf = async (table: string, standard: FrameRow[]) => {
    const types: Types = new Map(standard.map((type) => [type.index, type]));
    await folder.each(table, (type) => types.set(type.index, type));
    return types;
  };
  const lineTypes = await typesOf('line_types', standardTypes.lines);
  await folder.each('lines', (row) => readLine(network, row, lineTypes));

  const types = await typesOf('transformer_types', standardTypes.transformers);
  let prefix = '';
  await folder.each('transformers', (row) => {
    if (network.grid.lines.find(row.index) !== NONE) prefix = 'transformer:';
  });
  if (prefix)
    folder.warn(`lines have some of the transformers' ids, so these start with "${prefix}"`);
  await folder.each('transformers', (row) => readTransformer(network, row, types, prefix));
}

function typeOf({ remarks }: Network, row: FrameRow, types: Types): FrameRow | undefined {
  const name = row.text('type');
  if (name === undefined) return undefined;
  const type = types.get(name);
  if (type && row.number('num_parallel', 1) > 1) {
    remarks.simplify('parallel circuits in one row, as one line', 1, 'an outage takes them all');
  }
  if (type) return type;
  if (!row.optional('x')) {
    const remedy = 'add it to line_types.csv or transformer_types.csv';
    throw new InputError(`unknown type ${quote(name)}; ${remedy}`);
  }
  remarks.passOver('unknown line and transformer types', 1, "the row's own r, x and b are used");
  return undefined;
}

/** A typed branch of no circuits is one that is yet to be built. */
const circuitsOf = (row: FrameRow) => row.number('num_parallel', 1) || 1;

function sharedAttributes(network: Network, row: FrameRow, type: FrameRow | undefined) {
  if (row.number('s_max_pu', 1) !== 1) {
    network.remarks.passOver('s_max_pu values', 1, 'an overload starts at 100% of s_nom');
  }
  const unbuilt = type !== undefined && row.optional('num_parallel') === 0;
  return { name: row.index, inService: isActive(row) && !unbuilt };
}

const ownValues = (row: FrameRow) => ['r', 'x', 'g', 'b'].map((part) => row.number(part, 0));

function readLine(network: Network, row: FrameRow, types: Types): void {
  const [from, to] = [network.bus(row, 'bus0'), network.bus(row, 'bus1')];
  const ohms = network.kv(from) ** 2 / DEFAULT_BASE_MVA;
  const type = typeOf(network, row, types);
  const [r, x, g, b] = type ? typedLine(row, type) : ownValues(row);
  network.grid.addLine(row.index, from, to, {
    ...sharedAttributes(network, row, type),
    ...((r !== 0 || x !== 0) && { r: r / ohms, x: x / ohms }),
    b: b * ohms || undefined,
    fromG: (g * ohms) / 2 || undefined,
    toG: (g * ohms) / 2 || undefined,
    ratingMva: network.capacity(row, 's_nom'),
    lengthKm: row.optional('length'),
  });
  network.remarks.count('lines');
}

/** r, x, g and b in ohms and siemens. */
function typedLine(row: FrameRow, type: FrameRow): number[] {
  const [km, circuits] = [row.number('length', 0), circuitsOf(row)];
  const [r, x, nanofarads] = ['r', 'x', 'c'].map(
    (part) => type.number(`${part}_per_length`, 0) * km,
  );
  const b = 2 * Math.PI * type.number('f_nom', 50) * nanofarads * 1e-9 * circuits;
  return [r / circuits, x / circuits, row.number('g', 0), b];
}

/** r, x, g and b in per unit of the type's rating. */
function typedTransformer(row: FrameRow, type: FrameRow): number[] {
  const circuits = circuitsOf(row);
  const r = type.number('vscr', 0) / 100;
  const g = type.number('pfe', 0) / 1000 / type.number('s_nom');
  const x = quadrature(type.number('vsc') / 100, r);
  const b = -quadrature(type.number('i0', 0) / 100, g);
  return [r / circuits, x / circuits, g * circuits, b * circuits];
}

function readTransformer(network: Network, row: FrameRow, types: Types, prefix: string): void {
  const type = typeOf(network, row, types);
  const plate = type ?? row;
  const [r, x, g, b] = type ? typedTransformer(row, type) : ownValues(row);
  const mva = plate.number('s_nom', 0);
  if (mva <= 0 && (r || x)) throw new InputError('r and x are per unit of s_nom, which is missing');
  const steps = row.number('tap_position', 0) - plate.number('tap_neutral', 0);
  const ratio = type
    ? 1 + (steps * type.number('tap_step', 0)) / 100
    : row.number('tap_ratio', 1) || 1;
  // A tap at bus1 is its inverse at bus0, with the impedance seen through it.
  const atBus1 = plate.number('tap_side', 0) === 1;
  const scale = (DEFAULT_BASE_MVA / (mva || 1)) * (atBus1 ? ratio ** 2 : 1);
  const [from, to] = [network.bus(row, 'bus0'), network.bus(row, 'bus1')];
  network.grid.addLine(prefix + row.index, from, to, {
    ...sharedAttributes(network, row, type),
    ...transformerAttributes({
      impedance: [r * scale, x * scale],
      magnetising: [g / scale, b / scale],
      tap: atBus1 ? 1 / ratio : ratio,
      fromShares: (row.text('model') ?? 't') === 't' ? [0.5, 0.5] : undefined,
    }),
    ...(!r && !x && { r: undefined, x: undefined }),
    shiftDeg: plate.optional('phase_shift'),
    ratingMva: type ? mva : network.capacity(row, 's_nom'),
  });
  network.remarks.count('transformers2');
}
