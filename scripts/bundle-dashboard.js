// Puts the dashboard into dist as a few files that need nothing else.
import { build } from 'esbuild';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const SOURCE = 'services/dashboard';
const TARGET = 'dist/services/dashboard';

const browserSocket = {
  name: 'browser-socket',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/socket\.js$/ }, () => ({ path: resolve(SOURCE, 'socket.ts') })),
};

const entries = ['main.tsx', 'styles/main.css', 'map/layout-thread.ts', 'index.html', 'icon.svg'];
const { metafile } = await build({
  entryPoints: entries.map((file) => join(SOURCE, file)),
  entryNames: '[name]',
  outdir: TARGET,
  loader: { '.html': 'copy', '.svg': 'copy' },
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2023',
  banner: { js: '/*! The notices of bundled packages are in licences.txt, beside this file. */' },
  metafile: true,
  plugins: [browserSocket],
  logLevel: 'warning',
});

// The licences of the bundled packages ask that their notices travel with their code.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(@.+?\/)?[^/]+/.exec(file)?.[0] ?? [],
  ),
);
const notices = [...packages].sort().flatMap((folder) => {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  return files.map((file) => `# ${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8')}`);
});
writeFileSync(join(TARGET, 'licences.txt'), notices.join('\n\n'));
