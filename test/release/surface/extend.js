// Adds what is new in the build to the snapshot of the public surface. It never takes anything out.
import { resolve } from 'node:path';
import { compare } from './compare.js';
import { readSnapshot, surfaceOf, writeSnapshot } from './snapshot.js';

const surface = await surfaceOf(resolve('dist'));
const { breaks, additions } = compare(readSnapshot(), surface);
if (breaks.length > 0) {
  console.error(`The snapshot is unchanged, since these would break users:\n${breaks.join('\n')}`);
  process.exitCode = 1;
} else {
  writeSnapshot(surface);
  console.log(additions.join('\n') || 'Nothing is new.');
}
