import { NONE } from '../../graph/arrays/lists.js';
import { withoutEnvelope } from '../../events/envelopes.js';
import type { ElementKind } from '../../grid/attributes.js';
import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import type { RejectedStatus } from './feed-alerts.js';

const STATUS_TYPE = /^(bus|line|generator|load|switch)\.(outage|restore|open|close)$/;

export const elementWords = (kind: ElementKind, id: string): string => `${kind} ${quote(id)}`;

export function actionWords(kind: ElementKind, inService: boolean): string {
  if (kind === 'switch') return inService ? 'closing' : 'opening';
  return inService ? 'restoration' : 'outage';
}

/** The status changes in a rejected event, however malformed, less those that are in force anyway. */
export function statusesIn(grid: Grid, text: string, reason: string): RejectedStatus[] {
  let event: unknown;
  try {
    event = withoutEnvelope(JSON.parse(text));
  } catch {
    return [];
  }
  const members: unknown[] =
    isObject(event) && Array.isArray(event.events) ? event.events : [event];
  return members.filter(isObject).flatMap((fields) => {
    const match = typeof fields.type === 'string' && STATUS_TYPE.exec(fields.type);
    if (!match) return [];
    const kind = match[1] as ElementKind;
    const inService = match[2] === 'restore' || match[2] === 'close';
    const action = actionWords(kind, inService);
    const id = fields[kind];
    if (typeof id !== 'string' && typeof id !== 'number') {
      const ends =
        fields.from && fields.to ? ` from ${quote(fields.from)} to ${quote(fields.to)}` : '';
      return [{ element: `a ${kind}${ends}`, action, reason }];
    }
    const table = grid.table(kind);
    const slot = table.resolve(String(id));
    if (slot !== NONE && table.inService(slot) === inService) return [];
    const element = elementWords(kind, slot === NONE ? String(id) : table.id(slot));
    return [{ element, action, reason }];
  });
}
