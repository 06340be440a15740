import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { gridwarden, scratchFile, scratchFolder } from '../support/processes.js';
import { describeWithData, sharedPath } from '../support/shared-data.js';

async function reproduce(...args) {
  const out = join(scratchFolder(), 'report.html');
  const run = await gridwarden('reproduce', ...args, '--effort', 'quick', '--out', out);
  expect(run.status, run.stderr).toBe(0);
  const { studies } = JSON.parse(readFileSync(out.replace(/html$/, 'json'), 'utf8'));
  const sections = studies.flatMap((study) => study.sections);
  const figures = Object.fromEntries(
    sections.flatMap(({ figures, standIn }) => figures.map((f) => [f.name, { ...f, standIn }])),
  );
  return { studies, figures, html: readFileSync(out, 'utf8'), stdout: run.stdout };
}

it('all five studies run without any data, into a page that stands alone', async () => {
  const mapped = scratchFile(
    'mapped.json',
    JSON.stringify({
      attributes: { name: '<script>alert(1)</script>' },
      nodes: [0, 1, 2, 3].map((x) => ({ key: `${x}`, attributes: { x, y: 0 } })),
      edges: [1, 2, 3].map((x) => ({ key: `${x}`, source: `${x - 1}`, target: `${x}` })),
    }),
  );
  const { studies, figures, html, stdout } = await reproduce('--grid', mapped);
  expect(studies.map((study) => study.number)).toEqual([1, 2, 3, 4, 5]);
  for (const { ours, notRun } of Object.values(figures)) expect(ours === null).toBe(!!notRun);
  expect(figures['cascading: 60% loss']).toMatchObject({ published: 4.3, standIn: true });
  expect(figures['random: 60% loss'].ours).toBeLessThan(25);
  expect(figures['random, losses shuffled: 60% loss'].ours).toBeGreaterThan(58);
  expect(figures.case300).toMatchObject({ published: 5, ours: null, notRun: '--cases' });
  expect(figures['Both agree'].ours).toBe('yes');
  expect(figures['Cuts that lie at the source or the sink'].ours).toBe('5 of 5');
  expect(figures['The twin: A-B edges']).toMatchObject({
    ours: figures['The original: A-B edges'].ours,
    standIn: true,
  });
  expect([...'bcad'].map((node) => figures[`Distance from s to ${node}`].ours)).toEqual([
    1, 3, 7, 8,
  ]);
  expect(stdout).toMatch(/case300 +5 +not run/);
  expect(html).toContain('<polyline');
  expect(html).toContain('alert(1)');
  expect(html).not.toMatch(/<script|src=|href="[^#]|NaN|undefined|Infinity/);
});

it.each([
  [['6'], /Allowed choices/],
  [['2', '--cases', 'no-such-folder'], /not a folder/],
  [['5', '--out', 'report.pdf'], /must end in \.html/],
])('reproduce %j is refused', async (args, message) => {
  expect(await gridwarden('reproduce', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

describeWithData('reproduce with the public data', () => {
  it('counts the iterations on the MATPOWER cases', async () => {
    const { figures } = await reproduce('powerflow', '--cases', sharedPath('grids/matpower'));
    for (const name of ['case30', 'case300', 'case1354pegase']) {
      expect(figures[name].ours).toBe(figures[name].published);
    }
    expect(figures.case3375wp.ours).toBe('diverges');
    expect(figures['case3375wp, start-up steps + iterations'].ours).toMatch(/^\d \+ \d$/);
  });

  it('builds a twin of the political blogs', async () => {
    const { figures } = await reproduce('4', '--blogs', sharedPath('grids/graphs/polblogs.gml'));
    expect(figures['The twin: linked nodes']).toMatchObject({ ours: 1223, standIn: false });
    expect(Math.round(figures['The twin: label A'].ours)).toBe(48);
  });
});
