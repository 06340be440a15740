import type { GridFormat } from '../grid-format.js';

export const ucte: GridFormat = {
  name: 'UCTE-DEF',
  text: {
    extensions: ['.uct', '.ucte'],
    matches: (start) => /^\s*##C/.test(start) && /^##N\s*\n##Z/m.test(start),
    read: async (source) => (await import('./read.js')).parseUcte(source),
  },
};
