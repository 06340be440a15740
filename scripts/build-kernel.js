// Compiles the security kernel to WebAssembly, unless dist holds the build of these very sources.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SOURCES = 'libs/powerflow/simd/assembly';
const OUTPUT = 'dist/libs/powerflow/simd/kernel.wasm';
const STAMP = 'dist/.kernel-stamp';
const FLAGS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--importMemory'],
  // It warns of vectors that cross to JavaScript, though none does.
  ...['--disableWarning', '112'],
];

const hash = createHash('sha256').update(FLAGS.join());
for (const file of readdirSync(SOURCES).sort()) hash.update(readFileSync(join(SOURCES, file)));
const stamp = hash.digest('hex');

if (!existsSync(OUTPUT) || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== stamp) {
  const { main } = await import('assemblyscript/asc');
  mkdirSync(dirname(OUTPUT), { recursive: true });
  const { error } = await main([join(SOURCES, 'index.ts'), '--outFile', OUTPUT, ...FLAGS], {
    stdout: process.stderr,
    stderr: process.stderr,
  });
  if (error) throw error;
  writeFileSync(STAMP, stamp);
}
