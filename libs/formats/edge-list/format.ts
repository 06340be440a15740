import type { GridFormat } from '../grid-format.js';

export const edgeList: GridFormat = {
  name: 'an edge list',
  text: {
    // Without words there is no header, and so no table.
    matches: (start) => !/\p{L}/u.test(start.replace(/^[#%][^,;\t\n]*$/gm, '')),
    read: async (source, options) => (await import('./read.js')).parseEdgeList(source, options),
  },
};
