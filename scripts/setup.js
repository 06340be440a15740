// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.js.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command) {
  // Standard output stays free for the program that runs next.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function whenChanged(stampFile, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const stamp = hash.digest('hex');
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;
  work();
  writeFileSync(stampFile, stamp);
}

const sources = ['libs', 'services', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.(tsx?|css|html|svg|js|json)$/.test(file))
    .map((file) => join(folder, file)),
);

if (!process.argv.includes('--build-only')) {
  whenChanged('node_modules/.stamp', ['package-lock.json'], () => {
    console.error('Installing dependencies…');
    run('npm ci --include=dev --ignore-scripts --no-audit');
  });
}

whenChanged('dist/.stamp', ['package.json', 'tsconfig.json', 'index.ts', ...sources.sort()], () => {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc');
  run('node scripts/build-kernel.js');
  run('node scripts/bundle-dashboard.js');
  chmodSync('dist/services/cli/main.js', 0o755);
});
