import { NONE } from '../../graph/arrays/lists.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { regionsAround } from '../../grid/region.js';
import { dcLink } from '../../grid/serialized-graph.js';
import type { Network, Terminal } from './network.js';

export interface ConverterEnd extends Terminal {
  /** Of its row among the generators. */
  id: string;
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

/**
 * The link carries the active power, so that it stops when either end is dead. Add it after the
 * generators and the boundary injections.
 */
export function addDcLink({ grid, remarks }: Network, transfer: DcTransfer): void {
  const { id, rectifier, inverter, fromMw, toMw } = transfer;
  const injectedMvar = ({ powerFactor }: ConverterEnd, mw: number) =>
    powerFactor === undefined ? 0 : 0 - Math.abs(mw * Math.tan(Math.acos(powerFactor)));
  const links = grid.attributes.dcLinks ?? [];
  const link = dcLink(
    grid,
    {
      id,
      from: rectifier.node.id,
      to: inverter.node.id,
      inService: transfer.inService && rectifier.connected && inverter.connected,
      fromMw,
      toMw,
      fromMvar: injectedMvar(rectifier, fromMw),
      toMvar: injectedMvar(inverter, toMw),
    },
    links.length,
  );
  if (link.inService && [rectifier, inverter].some((end) => liesAbroad(grid, end))) {
    inject(grid, rectifier, 0 - fromMw, link.fromMvar!);
    inject(grid, inverter, toMw, link.toMvar!);
    const what = 'HVDC links to a network beyond the boundary, as fixed injections';
    return remarks.simplify(what, 1, 'they run even if the far end is dead');
  }
  grid.attributes.dcLinks = [...links, link];
  remarks.simplify('HVDC links, at a fixed power', 1, 'they do not respond to an outage');
}

/** Whether a boundary injection stands for the network at an end, which so has no source of ours. */
function liesAbroad(grid: Grid, { node }: ConverterEnd): boolean {
  const { buses, generators } = grid;
  const units = [...regionsAround(grid, [buses.find(node.id)])].flatMap((bus) =>
    generators.at(bus),
  );
  return (
    units.some((unit) => generators.text('injectionType', unit) === 'boundary') &&
    !units.some((unit) => grid.isSource(unit))
  );
}

function inject({ generators }: Grid, { id }: ConverterEnd, mw: number, mvar: number): void {
  const unit = generators.find(id);
  if (unit === NONE) throw new InputError(`${quote(id)} is not a converter`);
  generators.assign(unit, { mw, mvar: generators.number('mvar', unit, 0) + mvar });
}
