import type { GridFormat } from '../grid-format.js';

export const pypsa: GridFormat = {
  name: 'PyPSA folders',
  files: {
    matches: async (files) =>
      files.names.some((name) => /(^|\/)buses\.csv$/.test(name)) &&
      (await import('./folder.js')).isPypsa(files),
    async read(files, options) {
      // PyPSA's columns and numbers have one meaning, so whoever gives another has plain tables.
      const remapped = options.column?.length || options.decimal === 'comma';
      if (remapped && files.kind === 'folder') {
        options.warn?.(`${files.path}: with --column or --decimal it is read as tables, not PyPSA`);
        return (await import('../tables/read-tables.js')).readFolder(files, options);
      }
      return (await import('./read.js')).readPypsa(files, options);
    },
  },
};
