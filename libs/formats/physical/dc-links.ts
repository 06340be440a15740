import { dcLink } from '../../grid/serialized-graph.js';
import type { Network, Terminal } from './network.js';

export interface ConverterEnd extends Terminal {
  /** Of a line-commutated converter, which draws reactive power in step with its active power. */
  powerFactor?: number;
}

export interface DcTransfer {
  id: string;
  rectifier: ConverterEnd;
  inverter: ConverterEnd;
  /** Drawn at the rectifier, and delivered at the inverter. */
  fromMw: number;
  toMw: number;
  inService: boolean;
}

export const dcLineLossMw = (mw: number, ohms: number, kv: number): number =>
  kv > 0 ? ohms * (mw / kv) ** 2 : 0;

/** The link carries the active power, so that it stops when either end is dead. */
export function addDcLink({ grid, remarks }: Network, transfer: DcTransfer): void {
  const { id, rectifier, inverter, fromMw, toMw } = transfer;
  const drawn = ({ powerFactor }: ConverterEnd, mw: number) =>
    powerFactor === undefined ? 0 : Math.abs(mw * Math.tan(Math.acos(powerFactor)));
  const links = (grid.attributes.dcLinks ??= []);
  const link = {
    id,
    from: rectifier.node.id,
    to: inverter.node.id,
    inService: transfer.inService && rectifier.connected && inverter.connected,
    fromMw,
    toMw,
    fromMvar: 0 - drawn(rectifier, fromMw),
    toMvar: 0 - drawn(inverter, toMw),
  };
  links.push(dcLink(grid, link, links.length));
  remarks.simplify('HVDC links, at a fixed power', 1, 'they do not respond to an outage');
}
