// The four ways to split a distribution, after Gandy, "Borromean: preserving binary node
// attribute distributions in large graph generations".
import type { Random } from '../../graph/random/random.js';
import { identity, scramble } from '../../graph/random/shuffle.js';
import type { LinkCount } from './distribution.js';
import type { Scheme } from './schemes.js';

/** The parts' counts add up to the whole's exactly. A part may be empty. */
export function partition(
  links: LinkCount[],
  count: number,
  scheme: Scheme,
  random: Random,
): LinkCount[][] {
  const parts = Array.from({ length: count }, (): LinkCount[] => []);
  if (scheme === 'divided') {
    // Each remainder is dealt from where the last one stopped, so sizes differ by one at most.
    let next = 0;
    for (const [first, second, total] of links) {
      for (let i = 0; i < Math.min(count, total); i++) {
        const share = Math.floor(total / count) + Number(i < total % count);
        parts[(next + i) % count].push([first, second, share]);
      }
      next = (next + total) % count;
    }
    return parts;
  }
  const order = scheme === 'shuffled' ? scramble(links.length, random) : identity(links.length);
  order.forEach((entry, i) => {
    const part = scheme === 'round-robin' ? i % count : Math.floor((i * count) / links.length);
    parts[part].push(links[entry]);
  });
  return parts;
}
