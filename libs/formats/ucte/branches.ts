import { quote } from '../../grid/errors.js';
import { addLine, addTransformer, type Limit } from '../physical/branches.js';
import type { Network, Node, Terminal } from '../physical/network.js';
import { note } from '../physical/simplifications.js';
import type { Columns, UcteRecord } from './records.js';

const MICRO = 1e-6;
const DEGREE = Math.PI / 180;
export const NODE_COLUMNS: Columns[] = [
  [1, 8],
  [10, 17],
];

/** Lines and couplers. */
export function readLine(record: UcteRecord, nodes: Map<string, Node>, network: Network): void {
  const status = statusOf(record, [0, 1, 2, 7, 8, 9]);
  const line = { id: record.branchId, name: record.text([53, 64]) || undefined };
  const limits = currentLimit(record, [46, 51]);
  if (status === 2 || status === 7) {
    note(network.remarks, 'switchLimit', limits.length);
    return network.addSwitch(line, terminals(record, nodes, true), 'breaker', status === 7);
  }
  const b = (record.number('B', [37, 44], 0) * MICRO) / 2;
  const ends = terminals(record, nodes, status < 2).map((end) => ({ ...end, b, limits }));
  addLine(network, line, ends, {
    r: record.number('R', [23, 28]),
    x: record.number('X', [30, 35]),
  });
}

/** The impedance and the limit refer to node 1, and the taps act on node 2. */
export function readTransformer(
  record: UcteRecord,
  regulation: UcteRecord | undefined,
  nodes: Map<string, Node>,
  network: Network,
): void {
  const [first, second] = terminals(record, nodes, statusOf(record, [0, 1, 8, 9]) < 2);
  const baseKv = record.number('the first rated voltage', [23, 27]);
  const { ratio, angleDeg } = regulation ? tapOf(regulation, network) : { ratio: 1, angleDeg: 0 };
  const windings = [
    { ...first, turnsKv: baseKv, angleDeg: 0, limits: currentLimit(record, [71, 76]) },
    {
      ...second,
      turnsKv: record.number('the second rated voltage', [29, 33]) * ratio,
      angleDeg,
      b: record.number('B', [55, 62], 0) * MICRO,
      g: record.number('G', [64, 69], 0) * MICRO,
    },
  ];
  const impedance = { r: record.number('R', [41, 46]), x: record.number('X', [48, 53]), baseKv };
  const transformer = { id: record.branchId, name: record.text([78, 89]) || undefined };
  addTransformer(network, transformer, windings, impedance);
}

function tapOf(record: UcteRecord, { remarks }: Network): { ratio: number; angleDeg: number } {
  const added = (size: Columns, step: Columns) =>
    (record.number('a step size', size, 0) * record.number('a tap position', step, 0)) / 100;
  const ratio = 1 + added([21, 25], [30, 32]);
  const [boost, theta] = [
    added([40, 44], [55, 57]),
    record.number('the angle', [46, 50], 0) * DEGREE,
  ];
  const [real, imaginary] = [1 + boost * Math.cos(theta), boost * Math.sin(theta)];
  const targets = [
    record.number('the target voltage', [34, 38], 0),
    record.optionalNumber('the target power', [59, 63]),
  ];
  if (targets[0] || targets[1] !== undefined) note(remarks, 'tapControl');
  const type = record.text([65, 68]);
  if (type === 'SYMM') return { ratio, angleDeg: (2 * Math.atan2(imaginary, 2 * real)) / DEGREE };
  if (type !== 'ASYM' && type !== '') {
    throw record.fault(`the type of regulation must be SYMM or ASYM, not ${quote(type)}`, [65, 68]);
  }
  return {
    ratio: ratio * Math.hypot(real, imaginary),
    angleDeg: Math.atan2(imaginary, real) / DEGREE,
  };
}

function statusOf(record: UcteRecord, allowed: number[]): number {
  const status = record.number('the status', [21, 21]);
  if (allowed.includes(status)) return status;
  throw record.fault(`the status must be one of ${allowed.join(', ')}, not ${status}`, [21, 21]);
}

function terminals(record: UcteRecord, nodes: Map<string, Node>, connected: boolean): Terminal[] {
  return NODE_COLUMNS.map((columns) => {
    const code = record.text(columns);
    const node = nodes.get(code);
    if (node) return { node, connected };
    const block = code.startsWith('X') ? 'the boundary nodes (##ZXX)' : 'it in the ##N block';
    throw record.fault(
      `${quote(record.branchId)}: unknown node ${quote(code)}; supply ${block}`,
      columns,
    );
  });
}

function currentLimit(record: UcteRecord, columns: Columns): Limit[] {
  const value = record.number('the current limit', columns, 0);
  return value > 0 ? [{ unit: 'amperes', value }] : [];
}
