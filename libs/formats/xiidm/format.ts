import type { GridFormat } from '../grid-format.js';

const SIGNATURE = /<(\w+:)?network\s[^>]*\/schema\/iidm\//;

export const xiidm: GridFormat = {
  name: 'XIIDM',
  text: {
    extensions: ['.xiidm', '.iidm', '.xml'],
    matches: (start) => /^\s*</.test(start) && SIGNATURE.test(start),
    read: async (source) => (await import('./read.js')).parseXiidm(source),
  },
};
