// Elements and supposed changes as they are written in a query or a link: bus:4, line.outage:7,
// generator.mw=120:G1.
import type { GridEvent } from '../../events/events.js';
import type { ElementKind } from '../../grid/attributes.js';

// A released pattern grows only by alternatives at its end, so that it provably takes all that it took.
export const ELEMENT_KEY = /^(bus|line|generator):.|^(load|switch):./;
export const SUPPOSED_KEY =
  /^(bus|line|generator)\.(outage|restore):.|^((load|switch)\.(outage|restore)|(generator\.(mw|vm)|load\.(mw|mvar)|bus\.load(Mw|Mvar))=-?\d{1,9}(\.\d+)?(e-\d+)?):./;

const SWITCHINGS: Record<string, string | undefined> = { open: 'outage', close: 'restore' };
const EVENT_NOTES = ['id', 'time', 'cause'];

export interface Supposed {
  kind: ElementKind;
  id: string;
  action: 'outage' | 'restore' | 'update';
  /** Of an update. */
  quantity?: string;
  value?: number;
}

export function readKey(key: string): { kind: ElementKind; id: string } {
  const colon = key.indexOf(':');
  return { kind: key.slice(0, colon) as ElementKind, id: key.slice(colon + 1) };
}

export function readSupposed(text: string): Supposed {
  const { kind: type, id } = readKey(text);
  const dot = type.indexOf('.');
  const [kind, action] = [type.slice(0, dot) as ElementKind, type.slice(dot + 1)];
  if (action === 'outage' || action === 'restore') return { kind, id, action };
  const [quantity, value] = action.split('=');
  return { kind, id, action: 'update', quantity, value: Number(value) };
}

/** The event that would bring a supposed change about. */
export function supposedEvent(text: string): GridEvent {
  const { kind, id, action, quantity, value } = readSupposed(text);
  const verb = kind !== 'switch' ? action : action === 'outage' ? 'open' : 'close';
  const event = { type: `${kind}.${verb}`, [kind]: id, ...(quantity && { [quantity]: value }) };
  return event as GridEvent;
}

/** The reverse. Throws on an event that is neither a switching nor a new set point. */
export function supposedKeys(event: GridEvent): string[] {
  const { type, ...fields } = event as { type: string } & Record<string, unknown>;
  if (type === 'batch') return (fields.events as GridEvent[]).flatMap(supposedKeys);
  const [kind, verb] = type.split('.');
  const { [kind]: id, ...rest } = fields;
  const given = Object.entries(rest).filter(([name]) => !EVENT_NOTES.includes(name));
  const keys =
    verb === 'update'
      ? given.map(([name, value]) => `${kind}.${name}=${String(value)}:${String(id)}`)
      : [`${kind}.${SWITCHINGS[verb] ?? verb}:${String(id)}`];
  if (keys.every((key) => SUPPOSED_KEY.test(key)) && !('openEnd' in rest)) return keys;
  throw new Error(`this ${type} event cannot be supposed on the map`);
}
