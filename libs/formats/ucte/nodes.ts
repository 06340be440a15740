import { quote } from '../../grid/errors.js';
import { boundedMw, negated, type Network, type Node } from '../physical/network.js';
import type { Columns, UcteRecord } from './records.js';

/** By the seventh character of a node's code. */
const CLASS_KV = [750, 380, 220, 150, 120, 110, 70, 27, 330, 500];
const [PU_NODE, SLACK_NODE] = [2, 3];
/** The format's way to write "no limit". */
const UNLIMITED_MW = 9999;

export const isBoundary = (code: string): boolean => code.startsWith('X');

export function readNode(record: UcteRecord, network: Network): Node {
  const code = record.text([1, 8]);
  const kv = CLASS_KV[parseInt(record.raw([7, 7]))] as number | undefined;
  if (kv === undefined) {
    throw record.fault(
      `node ${quote(code)}: the voltage class in column 7 must be a digit`,
      [7, 7],
    );
  }
  const name = record.text([10, 21]) || undefined;
  const type = record.number('the node type', [25, 25], 0);
  if (type > SLACK_NODE) throw record.fault('the node type must be 0, 1, 2 or 3', [25, 25]);
  const node = network.addNode(code, kv, {
    name,
    ...(!isBoundary(code) && {
      substationId: record.text([1, 6]),
      voltageLevelId: record.text([1, 7]),
    }),
  });
  const at = { node, connected: true };
  const loadMw = record.number('the active load', [34, 40], 0);
  const loadMvar = record.number('the reactive load', [42, 48], 0);
  const mw = negated(record.number('the active generation', [50, 56], 0));
  const mvar = negated(record.number('the reactive generation', [58, 64], 0));
  const target = { kv: record.number('the voltage', [27, 32], 0), node, enabled: type >= PU_NODE };
  const unit = { id: code, name };
  if (isBoundary(code)) {
    network.addInjection('boundary', unit, at, { mw: mw - loadMw, mvar: mvar - loadMvar }, target);
    return node;
  }
  if (loadMw !== 0 || loadMvar !== 0) network.addLoad(unit, at, loadMw, loadMvar);
  const active = range(record, 'a limit of active generation', [66, 72], [74, 80]);
  if (mw === 0 && mvar === 0 && type < PU_NODE && active === undefined) return node;

  const [minMvar, maxMvar] =
    range(record, 'a limit of reactive generation', [82, 88], [90, 96]) ?? [];
  if (active === undefined) {
    const what = `generators without active limits, given up to ${UNLIMITED_MW} MW`;
    network.remarks.simplify(what, 1, 'a shortfall of generation may go unseen');
  }
  const [minMw, maxMw] = (active ?? [0, UNLIMITED_MW]).map(boundedMw);
  const limits = { minMw: Math.min(mw, minMw!), maxMw: Math.max(mw, maxMw!), minMvar, maxMvar };
  network.addGenerator(unit, at, { mw, mvar, ...limits }, target);
  if (type === SLACK_NODE) network.setReference(node);
  return node;
}

/** With the generator's sign, lowest first. Files write equal limits where they have none. */
function range(record: UcteRecord, what: string, ...fields: Columns[]): number[] | undefined {
  const [a, b] = fields.map((columns) => negated(record.number(what, columns, 0)));
  return a === b ? undefined : [Math.min(a, b), Math.max(a, b)];
}
