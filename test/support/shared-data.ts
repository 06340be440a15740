import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

const folder = resolve(
  process.env.GRIDWARDEN_TEST_DATA ?? fileURLToPath(new URL('../../../shared', import.meta.url)),
);

export const sharedPath = (...parts) => join(folder, ...parts);
export const sharedJson = (...parts) => JSON.parse(readFileSync(sharedPath(...parts), 'utf8'));

/** A suite that needs the public grids. Without them it skips and says so, or fails in CI. */
export function describeWithData(name, suite) {
  if (existsSync(sharedPath('grids'))) return describe(name, suite);
  const reason = `no test data in ${folder}; set GRIDWARDEN_TEST_DATA`;
  return it(name, (context) => {
    if (process.env.CI) throw new Error(reason);
    console.warn(`Skipped "${name}": ${reason}`);
    context.skip(reason);
  });
}
