import { batch } from '@preact/signals';
import type { GridEvent } from '../../../libs/events/events.js';
import { limits } from '../../../libs/grid/limits.js';
import { readSupposed, supposedKeys } from '../../../libs/history/map/element-keys.js';
import { changes, mark, startWhatIf } from '../state/view.js';

/** The element that a supposed change is about. */
export function supposedElement(change: string): string {
  const { kind, id } = readSupposed(change);
  return `${kind}:${id}`;
}

/** Starts a what-if of just these events. Throws if the map cannot suppose them all. */
export function openAsWhatIf(events: GridEvent[]): void {
  // Of two changes to the same thing, the later one holds.
  const subject = (key: string) => `${readSupposed(key).quantity} ${supposedElement(key)}`;
  const keys = [
    ...new Map(events.flatMap(supposedKeys).map((key) => [subject(key), key])).values(),
  ];
  if (keys.length > limits.mapElements) {
    throw new Error(`a what-if on the map holds at most ${limits.mapElements} changes`);
  }
  batch(() => {
    changes.value = [];
    startWhatIf(keys);
    mark(keys.map(supposedElement));
  });
}
