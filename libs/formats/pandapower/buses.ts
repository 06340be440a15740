// pandapower's buses, with their places and stored voltages.
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { unwrapped, type FrameRow } from './frames.js';
import type { Net } from './net.js';

export function readBus(net: Net, row: FrameRow): void {
  const zone = row.text('zone');
  const isBusbar = row.text('type') === 'b';
  net.remarks.count('busbarSections', Number(isBusbar));
  net.grid.addBus(row.index, {
    name: row.text('name'),
    kv: row.number('vn_kv'),
    minVm: row.optional('min_vm_pu'),
    maxVm: row.optional('max_vm_pu'),
    ...(Number.isFinite(Number(zone)) ? { zone: Number(zone) } : { zoneName: zone }),
    nodeType: isBusbar && net.substations ? 'busbar' : undefined,
    inService: row.inService,
  });
  let geo = unwrapped(row.text('geo')?.replace(/^NaN$/, 'null'));
  // A workbook has it as JSON within JSON.
  if (typeof geo === 'string') geo = unwrapped(geo);
  if (isObject(geo) && Array.isArray(geo.coordinates)) place(net, row.index, geo.coordinates);
}

export function place({ grid: { buses } }: Net, id: string, [x, y]: unknown[]): void {
  const bus = buses.find(id);
  if (bus >= 0 && Number.isFinite(x) && Number.isFinite(y)) buses.assign(bus, { x, y });
}

/** The file does not say whether a position is on a map or a drawing, but a map's are finer. */
export function toDegrees({ buses: { columns } }: Grid): void {
  const [x, y] = ['x', 'y'].map((name) =>
    columns.get(name)?.filter((value) => !Number.isNaN(value)),
  );
  const within = (values: Float64Array, most: number) =>
    values.every(
      (value) => Math.abs(value) <= most && Math.abs(value - values[0]) < Math.abs(values[0]) / 4,
    );
  if (!x || !y || !within(x, 180) || !within(y, 90)) return;
  columns.set('lon', columns.get('x')!).set('lat', columns.get('y')!);
  columns.delete('x');
  columns.delete('y');
}

export function readVoltage({ grid: { buses } }: Net, row: FrameRow): void {
  const [bus, vm, vaDeg] = [
    buses.find(row.index),
    row.number('vm_pu', 0),
    row.number('va_degree', 0),
  ];
  if (bus >= 0 && vm > 0 && Number.isFinite(vm + vaDeg)) buses.assign(bus, { vm, vaDeg });
}
