import { checkWhole } from '../../grid/options.js';
import { Random } from '../../graph/random/random.js';

export function seeded(seed = 1): Random {
  checkWhole('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  return new Random(seed);
}
