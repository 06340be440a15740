import type { GridFormat } from '../grid-format.js';

const SIGNATURE = /^[ \t]*(function\b[^\n=]{1,200}=|mpc\.\w+[ \t]*=)/m;

export const matpower: GridFormat = {
  name: 'MATPOWER',
  text: {
    extensions: ['.m'],
    matches: (start) => SIGNATURE.test(start),
    read: async (source) => (await import('./read.js')).parseMatpower(source),
  },
};
