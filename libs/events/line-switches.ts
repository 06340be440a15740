// A bus-branch grid may name its switches on its lines: `switchId` on a line that is a switch,
// and `fromSwitchId` or `toSwitchId` for one at an end. Operating one changes that line.
import type { Change } from '../grid/change.js';
import type { Grid } from '../grid/grid.js';

/** The line's change, or undefined if no line names the switch. `earlier` is the batch so far. */
export function lineChangeOf(
  { lines }: Grid,
  change: Change,
  earlier: Change[],
): Change | undefined {
  if (change.action !== 'outage' && change.action !== 'restore') return undefined;
  for (const [line, notes] of lines.notes) {
    const onLine: Change = { ...change, kind: 'line', id: lines.id(line) };
    if (notes.switchId === change.id) return onLine;
    if (notes.fromSwitchId !== change.id && notes.toSwitchId !== change.id) continue;
    const [end, other] = notes.fromSwitchId === change.id ? ['from', 'to'] : ['to', 'from'];
    const last = earlier.findLast(
      ({ kind, id, action }) => kind === 'line' && id === onLine.id && action !== 'update',
    );
    const inService = last ? last.action === 'restore' : lines.inService(line);
    const openEnd = last ? last.attributes?.openEnd : notes.openEnd;
    const otherOpen = !inService && openEnd !== end;
    if (change.action === 'outage') {
      return otherOpen ? onLine : { ...onLine, attributes: { openEnd: end } };
    }
    const staysOut = otherOpen && (openEnd === other || notes[`${other}SwitchId`] !== undefined);
    return staysOut ? { ...onLine, action: 'outage', attributes: { openEnd: other } } : onLine;
  }
  return undefined;
}
