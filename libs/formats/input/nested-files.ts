import { FileError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import type { FileSet } from './file-set.js';

export interface NestedFile {
  /** As messages name it: through each folder and archive that it lies in. */
  path: string;
  stream(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** macOS puts a file of its own beside each one that it zips. */
const HIDDEN = /(^|\/)(\.[^/]|__MACOSX\/)/;

/** Each file of a folder or archive, and of the folders and archives inside it. */
export async function* nestedFiles(set: FileSet, depth = 1): AsyncIterable<NestedFile> {
  if (depth > limits.archiveDepth) {
    const reason = `folders and archives nest deeper than the limit of ${limits.archiveDepth} levels`;
    throw new FileError({ file: set.path }, reason);
  }
  for (const name of set.names) {
    if (name.endsWith('/') || HIDDEN.test(name)) continue;
    const inner = await set.open(name);
    if (inner) yield* nestedFiles(inner, depth + 1);
    else yield { path: `${set.path.replace(/\/$/, '')}/${name}`, stream: () => set.stream(name) };
  }
}
