// The manual's programs, run as a user would: importing the built package by its name.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { demoGrid, writeGrid } from '../../index.js';
import { blocksIn, found, root } from './manual.js';

const folder = mkdtempSync(join(tmpdir(), 'gridwarden-manual-'));
const examples = blocksIn('ts', 'js').map(({ path, code }, place) => ({
  name: `${basename(path, '.md')}-${place}`,
  code,
}));

beforeAll(async () => {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules', 'gridwarden'), 'junction');
  await writeGrid(demoGrid(), join(folder, 'grid.json'));
  for (const { name, code } of examples) {
    writeFileSync(join(folder, `${name}.mts`), code);
    writeFileSync(
      join(folder, `${name}.mjs`),
      ts.transpile(code, { target: ts.ScriptTarget.ESNext }),
    );
  }
});
afterAll(() => rmSync(folder, { recursive: true }));

it('has examples that type-check strictly', () => {
  const files = examples.map(({ name }) => join(folder, `${name}.mts`));
  const program = ts.createProgram(files, {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    typeRoots: [join(root, 'node_modules', '@types')],
    types: ['node'],
  });
  const faults = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  expect(files.length).toBeGreaterThan(0);
  expect(faults).toEqual([]);
});

it('has examples that run, and print what their comments say', async () => {
  // One process for all, since loading the package takes longer than most of them.
  const program = examples.map(
    ({ name }) => `await import('./${name}.mjs'); console.log('=====');`,
  );
  writeFileSync(join(folder, 'all.mjs'), program.join('\n'));
  const { stdout } = await promisify(execFile)(process.execPath, ['all.mjs'], {
    cwd: folder,
    env: { ...process.env, FORCE_COLOR: '0' },
    timeout: 100_000,
  });
  const printed = stdout.split('=====');
  examples.forEach(({ name, code }, place) => {
    const promised = found(code, /^console\.log\(.*\); \/\/ (.*)/gm);
    expect(printed[place].split('\n'), name).toEqual(expect.arrayContaining(promised));
  });
});
