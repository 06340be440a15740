import type { GridFormat } from '../grid-format.js';

const SIGNATURE = /^[ \t]*graph\s{0,80}\[/m;

export const gml: GridFormat = {
  name: 'GML',
  text: {
    extensions: ['.gml'],
    matches: (start) => SIGNATURE.test(start),
    read: async (source) => (await import('./read.js')).parseGml(source),
  },
};
