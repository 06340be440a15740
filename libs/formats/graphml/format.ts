import type { GridFormat } from '../grid-format.js';

const SIGNATURE = /^\s*<[?!a-z]/i;

export const graphXml: GridFormat = {
  name: 'GraphML, GEXF',
  text: {
    extensions: ['.graphml', '.gexf', '.xml'],
    matches: (start) => SIGNATURE.test(start),
    read: async (source) => (await import('./read.js')).parseGraphXml(source),
  },
};
