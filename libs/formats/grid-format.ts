// What a folder's format.ts gives to grid-formats.ts. It imports its reader on demand, so that
// nobody waits for the code of a format that they do not use.
import type { Grid } from '../grid/grid.js';
import type { FileSet } from './input/file-set.js';
import type { Source } from './input/source.js';
import type { ReadOptions } from './read-options.js';

export interface GridFormat {
  /** As messages name it. */
  name: string;
  /** For a grid in one text file. */
  text?: {
    /** In lower case, with the point. Formats may share one. */
    extensions?: string[];
    /** Is given the start of a file whose extension does not settle the matter. */
    matches?: (start: string) => boolean;
    /** Absent for a format that is recognised only so that it is not taken for an edge list. */
    read?: (source: Source, options: ReadOptions) => Grid | Promise<Grid>;
  };
  /** For a grid in a folder or a zip archive, which a workbook is too. */
  files?: {
    matches: (files: FileSet) => boolean | Promise<boolean>;
    read: (files: FileSet, options: ReadOptions) => Promise<Grid>;
  };
}

/** A format written in JSON, which is told from the others once the text is parsed. */
export interface JsonFormat {
  /** For a writer that departs from JSON: its text as JSON, line for line. Other text stays as it is. */
  asJson?: (text: string) => string;
  matches: (json: Record<string, unknown>) => boolean;
  read: (source: Source, json: Record<string, unknown>, options?: ReadOptions) => Promise<Grid>;
}
