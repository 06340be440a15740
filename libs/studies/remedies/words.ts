// A remedy as an instruction to an operator.
import type { Change } from '../../grid/change.js';
import type { Grid } from '../../grid/grid.js';
import { nameElement } from '../../grid/names.js';
import type { Action } from './action.js';

const megawatts = (mw: number) => `${Number(mw.toFixed(Math.abs(mw) < 10 ? 3 : 1))} MW`;

function describeChange(grid: Grid, { kind, action, id, attributes = {} }: Change): string {
  const table = grid.table(kind);
  const slot = table.find(id);
  const name = nameElement(grid, kind, slot);
  if (action !== 'update') {
    const verbs = table.arity === 2 ? ['open', 'close'] : ['disconnect', 'connect'];
    return `${verbs[Number(action === 'restore')]} ${name}`;
  }
  const power = kind === 'bus' ? 'loadMw' : 'mw';
  const { [power]: mw, vm } = attributes;
  if (kind === 'generator' && typeof mw === 'number') return `set ${name} to ${megawatts(mw)}`;
  if (kind === 'generator' && typeof vm === 'number')
    return `set ${name} to ${Number(vm.toFixed(4))} p.u.`;
  const shed = table.number(power, slot, 0) - Number(mw);
  if (shed > 0) return `shed ${megawatts(shed)} ${kind === 'bus' ? 'at' : 'of'} ${name}`;
  const values = Object.entries(attributes).map(
    ([field, value]) => `${field} to ${JSON.stringify(value)}`,
  );
  return `set the ${values.join(' and the ')} of ${name}`;
}

/** The grid must be as it is before the actions. */
export function describeActions(grid: Grid, actions: Action[]): string {
  const text = actions
    .map(({ kind, changes }) => {
      const isOrdered = kind === 'switching' || kind === 'restoration';
      return changes
        .map((change) => describeChange(grid, change))
        .join(isOrdered ? ', then ' : ', ');
    })
    .join('; then ');
  return text[0].toUpperCase() + text.slice(1);
}
