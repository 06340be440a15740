import type { GridFormat } from '../grid-format.js';

/** Takes whatever no other format does. */
export const tables: GridFormat = {
  name: 'CSV or .xlsx tables',
  text: {
    matches: () => true,
    read: async (source, options) =>
      (await import('./file-of-lines.js')).readLines(source, options),
  },
  files: {
    matches: () => true,
    async read(files, options) {
      const { readFolder, readWorkbook } = await import('./read-tables.js');
      return (files.kind === 'folder' ? readFolder : readWorkbook)(files, options);
    },
  },
};
