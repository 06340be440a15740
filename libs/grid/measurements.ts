import type { ElementKind } from './attributes.js';
import type { Change } from './change.js';
import type { Grid } from './grid.js';
import { limits } from './limits.js';

/** New values of one numeric attribute, from a scan. Far smaller than a change for each. */
export interface Measurements {
  kind: ElementKind;
  quantity: string;
  ids: string[];
  values: number[];
}

export function* changesOf({ kind, quantity, ids, values }: Measurements): Generator<Change> {
  for (let row = 0; row < ids.length; row++) {
    const attributes = { [quantity]: values[row] };
    yield { kind, action: 'update', id: ids[row], attributes, measured: true };
  }
}

/** Whether measurements have moved a power too little to update an alert that shows it. */
export function isDrift(shownMw = 0, nowMw = 0): boolean {
  return (
    Math.abs(nowMw - shownMw) <= Math.max(limits.driftMw, limits.driftShare * Math.abs(shownMw))
  );
}

/** The same as an update of one attribute. */
export function measure(
  grid: Grid,
  kind: ElementKind,
  slot: number,
  quantity: string,
  value: number,
): void {
  const table = grid.table(kind);
  const sharesLoad =
    kind === 'load'
      ? table.flag('inBusLoad', slot)
      : kind === 'bus' && grid.loads.at(slot).length > 0;
  if (sharesLoad) {
    grid.apply({ kind, action: 'update', id: table.id(slot), attributes: { [quantity]: value } });
  } else {
    table.setNumber(quantity, slot, value);
    table.watcher?.numberChanged(slot, quantity);
  }
}
