import type { Attributes, ElementKind } from './attributes.js';

/** A switch that opens has an `outage`, and one that closes a `restore`. */
export type Action = 'outage' | 'restore' | 'add' | 'update' | 'remove';

export interface LineEnds {
  from: string;
  to: string;
  circuit?: string;
}

const SWITCH_ACTIONS: Partial<Record<Action, string>> = { outage: 'open', restore: 'close' };

/** Such as `line.outage` or `switch.open`. */
export function eventType(kind: ElementKind, action: Action): string {
  return `${kind}.${(kind === 'switch' && SWITCH_ACTIONS[action]) || action}`;
}

/** An event about one element, checked and in one shape. A batch is a list of these. */
export interface Change {
  kind: ElementKind;
  action: Action;
  id: string;
  /** The ids of the one or two buses that it hangs on. Always present on an add. */
  buses?: string[];
  /** On an add: the normal state. True if absent. */
  inService?: boolean;
  /** On an add: the element's order, so that every copy of the grid agrees on it. */
  order?: number;
  attributes?: Attributes;
  /** On an update: drop the attributes that are not given. */
  replace?: boolean;
  /** Of a revision, which states each bus's whole load itself: leave that as it is. */
  verbatim?: boolean;
  /** On an update: from a scan, of which many may come each second. */
  measured?: true;
  /** A dated status that changes nothing, and so is not the element's last change. */
  repeat?: true;
  /** In place of `id`, until the router has looked the line up. */
  ends?: LineEnds;
  timeMs?: number;
  /** The producer's words. */
  cause?: string;
}
