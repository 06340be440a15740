// The release that the security analysis is measured against.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Security, SecurityOptions } from '../../../libs/powerflow/schemas.js';

export const EARLIER_COMMIT = '5eec4c9';

/** GRIDWARDEN_BENCH_EARLIER names a built checkout of it. Without that, one is built from git. */
export function builtFolder(): string {
  const given = process.env.GRIDWARDEN_BENCH_EARLIER;
  const folder = resolve(given ?? join('.cache', EARLIER_COMMIT));
  if (given !== undefined || existsSync(join(folder, 'dist', '.stamp'))) return folder;
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', EARLIER_COMMIT], { maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-C', folder], { input });
  execFileSync('node', ['scripts/setup.js'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}

/** Its `security`, on the calling thread, for the grid in a file. */
export async function earlierSecurity(
  path: string,
): Promise<(options: SecurityOptions) => Security> {
  const libs = join(builtFolder(), 'dist', 'libs');
  const load = <Module>(file: string) =>
    import(pathToFileURL(join(libs, file)).href) as Promise<Module>;
  const reader = await load<{ readCompactGrid(path: string): Promise<unknown> }>(
    'formats/read-grid.js',
  );
  const study = await load<{ security(grid: unknown, options: SecurityOptions): Security }>(
    'powerflow/queries.js',
  );
  const grid = await reader.readCompactGrid(path);
  return (options) => study.security(grid, options);
}
