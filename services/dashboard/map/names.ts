// An id in a substation model means nothing to an operator, so tables ask for the names.
import { limits } from '../../../libs/grid/limits.js';
import type { Matches } from '../../../libs/history/map/schemas.js';
import { capital, elementName } from '../format.js';
import { follow } from '../state/follow.js';
import { client } from '../state/session.js';
import { at } from '../state/view.js';
import { showsSubstations } from './picture.js';

/** Keeps the names of some elements at hand. One that has none goes by its id. */
export function followNames(keys: () => string[]): (key: string) => string {
  const names = follow({
    subject() {
      const elements = [...new Set(keys())].slice(0, limits.mapElements);
      return showsSubstations.value && elements.length > 0
        ? { elements, seq: at.value }
        : undefined;
    },
    keep: true,
    ask: (query) => client.value.get<Matches>('names', query),
  });
  return (key) => {
    const named = names.answer.value?.matches.find(({ kind, id }) => `${kind}:${id}` === key);
    if (!named?.title) return elementName(key);
    return capital(named.place ? `${named.title} (${named.place})` : named.title);
  };
}
