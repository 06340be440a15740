import type { GridFormat } from '../grid-format.js';

const SIGNATURE =
  /^\s*(@!|[01] *, *[\d.]+ *(,[ \d.,]*)?\/|0 *, *[\d.]+ *, *3\d *, *\d *, *\d *, *[56]0)/;

export const psseRaw: GridFormat = {
  name: 'PSS/E RAW',
  text: {
    extensions: ['.raw'],
    matches: (start) => SIGNATURE.test(start),
    read: async (source, options) => (await import('./raw.js')).parseRaw(source, options),
  },
};
