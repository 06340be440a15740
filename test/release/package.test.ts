// The package as a stranger gets it: packed, then installed in an empty folder.
import { Client } from 'gridwarden';
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeUnless } from '../support/outside-programs.js';
import { eventually, launch, scratchFolder, whenListening } from '../support/processes.js';

/** The long-term releases that .ci/install fetches. */
const LTS_MAJORS = [24, 26];
/** Of a square lattice, which is one meshed block. Odd, so that one bus is its centre. */
const SIDE = 25;

const folder = fs.mkdtempSync(join(tmpdir(), 'gridwarden-package-'));
const installed = join(folder, 'node_modules/gridwarden');
const read = (file) => fs.readFileSync(join(installed, file), 'utf8');

function filesIn(root) {
  const paths = fs.readdirSync(root, { recursive: true });
  return paths.filter((path) => fs.statSync(join(root, path)).isFile()).sort();
}

async function run(command, args, cwd = folder) {
  // `npm test` describes this project in variables that another npm would obey.
  const variables = Object.entries(process.env);
  const env = Object.fromEntries(
    variables.filter(([name]) => !/^npm_.*(prefix|package)/.test(name)),
  );
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

function lattice() {
  let rows = '';
  for (let x = 0; x < SIDE; x++) {
    for (let y = 0; y < SIDE; y++) {
      if (x + 1 < SIDE) rows += `${x}_${y} ${x + 1}_${y}\n`;
      if (y + 1 < SIDE) rows += `${x}_${y} ${x}_${y + 1}\n`;
    }
  }
  return rows;
}

beforeAll(async () => {
  fs.writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  await run('npm', ['pack', '--silent', '--pack-destination', folder], '.');
  const tarball = fs.readdirSync(folder).find((file) => file.endsWith('.tgz'));
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`]);

  fs.writeFileSync(join(folder, 'lattice.txt'), lattice());
  fs.copyFileSync('test/release/fixtures/consumer.ts', join(folder, 'consumer.ts'));
  // Without skipLibCheck, so every declaration that the package brings along is checked too.
  const strict = '--strict --module nodenext --target es2022 --lib es2023 --skipDefaultLibCheck';
  const tsc = resolve('node_modules/typescript/bin/tsc');
  await run(process.execPath, [tsc, ...strict.split(' '), 'consumer.ts']);
}, 600_000);

afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

describe('the package', () => {
  const shipped = () => filesIn(installed).filter((file) => !file.startsWith('node_modules'));

  it('holds all of the built product, and nothing else', () => {
    const product = ['libs', 'services'].flatMap((part) =>
      filesIn(join('dist', part)).map((file) => join('dist', part, file)),
    );
    const top = ['LICENSE', 'README.md', 'package.json', 'dist/index.js', 'dist/index.d.ts'];
    expect(shipped()).toEqual([...top, ...product].sort());
  });

  it('names no folder of the machine that built it', () => {
    const local = [`${process.cwd()}/`, `${homedir()}/.`];
    expect(shipped().filter((file) => local.some((path) => read(file).includes(path)))).toEqual([]);
  });

  it('carries the notices of what the dashboard bundles', () => {
    const candidates = read('dist/services/dashboard/licences.txt');
    for (const name of ['preact', 'sigma', 'graphology', 'rxjs'])
      expect(candidates).toMatch(new RegExp(`^# ${name} [\\d.]+\\n\\n[^#]*Copyright`, 'm'));
  });

  it('depends on just the packages that it loads', () => {
    const loads =
      /(?:^import .*|^export .* from |\bimport\(|\brequire\(|\.url\)\()'(@[\w-]+\/[\w-]+|[\w-]+)['/]/gm;
    const loaded = shipped()
      .filter((file) => /\.(js|ts)$/.test(file) && !file.includes('services/dashboard'))
      .flatMap((file) => [...read(file).matchAll(loads)].map(([, name]) => name));
    const { name, dependencies } = JSON.parse(read('package.json'));
    expect(new Set(loaded)).toEqual(new Set([name, ...Object.keys(dependencies)]));
  });
});

const runsOn = (node) => () => {
  it('runs the demo, with its dashboard and its threads', async () => {
    const program = [node, join(folder, 'node_modules/.bin/gridwarden')];
    const demo = await whenListening(launch(['demo', '--port', 0, '--rate', 20], { program }));
    const page = await (await fetch(demo.url)).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"#]+)"/g)].map(([, path]) => path);
    expect(assets.join()).toMatch(/main\.js/);
    for (const path of [...assets, 'dashboard/layout-thread.js'])
      expect((await fetch(new URL(path, demo.url))).status, path).toBe(200);

    // A report comes from a study thread, and a look back from another.
    const client = new Client(demo.url);
    const { buses } = await client.report({ seq: 1 });
    expect(buses.some(({ betweenness }) => betweenness > 0)).toBe(true);
    expect((await client.history({ seq: 0 })).summary).toMatchObject({ seq: 0, islands: 1 });
    await eventually(() => expect(demo.stdout).toMatch(/raised/));
    expect((await demo.kill('SIGINT')).status).toBe(0);
    expect(demo.stderr).not.toMatch(/Warning:/);
  });

  it('runs a strict TypeScript program that imports the library', async () => {
    const answer = JSON.parse(await run(node, ['consumer.js', 'lattice.txt', scratchFolder()]));
    // Each pair of buses adds its distance less one, and the mean distance is two thirds of a side.
    const pairs = (SIDE ** 2 * (SIDE ** 2 - 1)) / 2;
    const total = expect.closeTo(pairs * ((2 * SIDE) / 3 - 1), 2);
    expect(answer).toEqual({
      betweenness: [total, total],
      cutOff: ['0_0'],
      unstudiedLines: 0,
      firstAttacked: '12_12',
    });
  });
};

describe('on this Node.js', runsOn(process.execPath));

for (const major of LTS_MAJORS) {
  const node = resolve(`.cache/node-${major}/bin/node`);
  const lacking = !fs.existsSync(node) && `Node.js ${major}, which .ci/install fetches,`;
  describeUnless(lacking, `on Node.js ${major}`, runsOn(node));
}
