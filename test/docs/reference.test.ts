// What the manual names exists, and what exists is in the manual.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as library from '../../index.js';
import { attributeRules } from '../../libs/grid/attributes.js';
import { limits } from '../../libs/grid/limits.js';
import { alertSchema, summarySchema } from '../../libs/alerts/schemas.js';
import { currentReference } from '../../scripts/docs/reference.js';
import { buildProgram } from '../../services/cli/program.js';
import { listening, scratchFolder } from '../support/processes.js';
import { blocksIn, found, pageAt, pages, root } from './manual.js';

const allText = pages.map(({ text }) => text).join('\n');
const textOf = (name) => pageAt(`docs/reference/${name}`).text;
const mentions = (text, name) => new RegExp(`(?<![\\w-])${name}(?![\\w-])`).test(text);
const linksOf = ({ prose }) => found(prose, /\]\((?!https?:)([^)]+)\)/g);

describe('links', () => {
  const anchorsOf = ({ prose }) =>
    found(prose, /^#+ (.*)/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('lead to files and headings that exist', () => {
    const broken = pages.flatMap((page) =>
      linksOf(page).flatMap((link) => {
        const [file, anchor] = link.split('#');
        const path = file ? posix.join(posix.dirname(page.path), file) : page.path;
        const sound = anchor
          ? pageAt(path) && anchorsOf(pageAt(path)).includes(anchor)
          : existsSync(join(root, path));
        return sound ? [] : `${page.path}: ${link}`;
      }),
    );
    expect(broken).toEqual([]);
  });

  it('reach every page from the README', () => {
    const linked = linksOf(pageAt('README.md')).map((link) => link.split('#')[0]);
    expect(pages.map(({ path }) => path).filter((path) => !linked.includes(path))).toEqual([
      'README.md',
    ]);
  });

  it('in comments and messages lead to pages that exist', () => {
    const sources = ['index.ts', 'docker-compose.yml', 'libs', 'services', 'scripts', 'test'];
    const named = execFileSync('grep', ['-rhoE', 'docs/[a-z/-]+\\.md', ...sources], {
      cwd: root,
      encoding: 'utf8',
    });
    expect(found(named, /(.+)/g).filter((path) => !pageAt(path))).toEqual([]);
  });

  it('name only source files that exist', () => {
    const paths = found(allText, /`((?:libs|services|scripts|test)\/[\w./-]+)`/g);
    expect(paths.length).toBeGreaterThan(0);
    expect(paths.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });
});

describe('commands', () => {
  const { commands } = buildProgram();
  const [shared, ...sections] = textOf('commands.md').split(/^### /m);
  const sectionOf = new Map(sections.map((text) => [text.split('\n')[0], text]));

  it('each have a section in the reference', () => {
    expect([...sectionOf.keys()]).toEqual(commands.map((command) => command.name()));
  });

  it('are each shown in a guide', () => {
    const guides = pages.filter(({ path }) => /guides|tutorial/.test(path));
    const text = guides.map((page) => page.text).join('\n');
    const isShown = (name) => new RegExp(`(gridwarden |\`)${name}\\b`).test(text);
    expect(commands.map((command) => command.name()).filter((name) => !isShown(name))).toEqual([]);
  });

  it('have each flag in their section, or among the shared ones', () => {
    const missing = commands.flatMap((command) => {
      const text = shared + sectionOf.get(command.name());
      const absent = command.options.filter(({ long }) => !mentions(text, long));
      return absent.map(({ long }) => `${command.name()} ${long}`);
    });
    expect(missing).toEqual([]);
  });

  it('have every flag that their pages name', () => {
    const known = new Set(commands.flatMap(({ options }) => options.map(({ long }) => long)));
    // These pages name the flags of scripts and of other programs too.
    const others = /architecture|benchmarks|library|releasing/;
    const named = pages
      .filter(({ path }) => !others.test(path))
      .flatMap(({ prose }) => found(prose, /[`\s](--[a-z][\w-]*)/g));
    expect(named.length).toBeGreaterThan(0);
    expect(named.filter((flag) => !known.has(flag))).toEqual([]);
  });

  // A line with a shell variable cannot be judged without running the shell.
  const examples = blocksIn('sh').flatMap(({ code }) =>
    found(code, /^gridwarden ([^#&\n$]*)(?:[#&]|$)/gm),
  );

  it.each(examples)('accept the example: %s', async (line) => {
    const program = buildProgram();
    let ran = 0;
    for (const command of program.commands) command.action(() => void ran++);
    const words = found(line, /("[^"]*"|\S+)/g).map((word) => word.replaceAll('"', ''));
    await program.parseAsync(words, { from: 'user' });
    expect(ran).toBe(1);
  });
});

it('is as `npm run docs` writes it, with every route and metric and no other', async () => {
  const { url } = await listening('demo', '--buses', 30, '--data', join(scratchFolder(), 'data'));
  for (const [path, text] of await currentReference(url)) {
    expect(pageAt(path).text, `${path} is out of date: run npm run docs`).toBe(text);
  }

  const { paths } = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  const named = [
    ...found(allText, /(\/api\/v1\/[\w/:.]*\w)/g),
    ...found(textOf('api.md'), /`[A-Z|]+ (\/\w[\w/:.]*)/g),
  ].map((path) => path.replace(/(\/subscriptions)\/.+/, '$1/:name'));
  const routes = Object.keys(paths).map((path) => path.replace(/\{(\w+)\}/, ':$1'));
  expect(new Set(named)).toEqual(new Set(routes));

  const served = found(await (await fetch(`${url}/metrics`)).text(), /^# TYPE gridwarden_(\w+)/gm);
  const [, metrics] = textOf('api.md').split('## Metrics');
  expect(found(metrics, /^- `(\w+)`/gm).sort()).toEqual(served.sort());
});

it('has every limit, and no other', () => {
  const terms = found(textOf('limits.md'), /^- ([^:\n]*)/gm);
  const listed = terms.flatMap((term) => found(term, /`(\w+)`/g));
  expect(listed.sort()).toEqual(Object.keys(limits).sort());
});

it.each([
  ['export', Object.keys(library), allText],
  ['field of an alert', Object.keys(alertSchema.properties), textOf('alerts.md')],
  ['field of a summary', Object.keys(summarySchema.properties), textOf('model.md')],
  ['attribute', Object.values(attributeRules).flatMap(Object.keys), textOf('events.md')],
])('has every %s', (_, names, text) => {
  expect(names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(text))).toEqual([]);
});
