// Elements and supposed changes as they are written in a query or a link: bus:4, line.outage:7.
import type { ElementKind } from '../../grid/attributes.js';

export const ELEMENT_KEY = /^(bus|line|generator|load|switch):./;
export const SUPPOSED_KEY = /^(bus|line|generator|load|switch)\.(outage|restore):./;

export interface Supposed {
  kind: ElementKind;
  id: string;
  action: 'outage' | 'restore';
}

export function readKey(key: string): { kind: ElementKind; id: string } {
  const colon = key.indexOf(':');
  return { kind: key.slice(0, colon) as ElementKind, id: key.slice(colon + 1) };
}

export function readSupposed(text: string): Supposed {
  const { kind: type, id } = readKey(text);
  const [kind, action] = type.split('.') as [ElementKind, Supposed['action']];
  return { kind, id, action };
}
