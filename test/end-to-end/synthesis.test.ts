import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toNativeJson } from '../../libs/formats/json/read.js';
import { demoGrid } from '../../libs/generators/demo-grid.js';
import { gridwarden, listening, scratchFile, scratchFolder } from '../support/processes.js';

it('makes a twin that serve loads, and the same one from its distribution alone', async () => {
  const grid = demoGrid();
  const original = scratchFile('secret.json', toNativeJson(grid));
  const [first, second, saved] = ['a', 'b', 'c'].map((name) =>
    join(scratchFolder(), `${name}.json`),
  );
  const made = await gridwarden('twin', original, '--out', first, '--save-distribution', saved);
  expect(made.status).toBe(0);
  expect(made.stdout).toMatch(
    /islands +1 +1\n[^]*0 \(exact\)[^]*\nbetweenness +[\d.]+% \| [\d.]+%/,
  );

  const remade = await gridwarden('twin', '--distribution', saved, '--out', second, '--json');
  expect(JSON.parse(remade.stdout)).toMatchObject({
    distance: 0,
    twin: { buses: grid.buses.count },
  });
  expect(readFileSync(second, 'utf8')).toBe(readFileSync(first, 'utf8'));

  const { url } = await listening('serve', '--grid', first, '--data', scratchFolder());
  const summary = await (await fetch(`${url}/api/v1/summary`)).json();
  expect(summary).toMatchObject({ buses: grid.buses.count, islands: 1, unservedMw: 0 });
});

it('sparsifies an edge list, and says when there is little to remove', async () => {
  const rows = [];
  for (let u = 0; u < 50; u++) for (let v = 0; v < u; v++) rows.push(`${u} ${v} ${1 + (u % 3)}\n`);
  const out = join(scratchFolder(), 'out.json');
  const flags = ['--epsilon', 0.5, '--out', out];
  const run = await gridwarden(
    'sparsify',
    scratchFile('dense.txt', rows.join('')),
    ...flags,
    '--json',
  );
  const { edges } = JSON.parse(readFileSync(out, 'utf8'));
  expect(JSON.parse(run.stdout)).toMatchObject({ edges: 1225, keptEdges: edges.length });
  expect(edges.length).toBeLessThan(600);
  expect(edges.every(({ attributes }) => attributes.weight > 0)).toBe(true);

  const sparse = await gridwarden('sparsify', scratchFile('path.txt', '1 2\n2 3\n'), ...flags);
  expect(sparse.stdout).toMatch(/little to remove/);
});

const IMPOSSIBLE = {
  label: 'kind',
  classes: [{ value: 1, degree: 2, buses: 2 }],
  links: [[0, 0, 2]],
};

it.each([
  ['twin IN --label colour --out OUT', '1 2\n', /no bus has the attribute "colour"/],
  ['twin --distribution IN --out OUT', JSON.stringify(IMPOSSIBLE), /in.txt: no simple graph/],
  ['twin --distribution IN --out OUT', '{"label":\n  kind}', /in.txt:2:/],
  ['twin IN', '1 2\n', /give --out/],
  ['twin IN --out IN', '1 2\n', /also reads or writes it/],
  ['sparsify IN --epsilon 0.2 --out OUT', '1 2 -3\n', /negative/],
  ['sparsify IN --epsilon 1 --out OUT', '1 2\n', /above 0 and below 1/],
])('refuses %s on %j', async (command, content, message) => {
  const files = { IN: scratchFile('in.txt', content), OUT: join(scratchFolder(), 'out.json') };
  const run = await gridwarden(...command.split(' ').map((word) => files[word] ?? word));
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(existsSync(files.OUT)).toBe(false);
  expect(readFileSync(files.IN, 'utf8')).toBe(content);
});
