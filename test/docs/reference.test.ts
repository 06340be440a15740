// What the manual names exists, and what exists is in the manual.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as library from '../../index.js';
import { attributeRules } from '../../libs/grid/attributes.js';
import { limits } from '../../libs/grid/limits.js';
import { alertSchema, summarySchema } from '../../libs/alerts/schemas.js';
import { buildProgram } from '../../services/cli/program.js';
import { listening, scratchFolder } from '../support/processes.js';
import { blocksIn, found, pageAt, pages, root } from './manual.js';

const allText = pages.map(({ text }) => text).join('\n');
const textOf = (name) => pageAt(`docs/${name}`).text;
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

  it('name only source files that exist', () => {
    const paths = found(allText, /`((?:libs|services|scripts|test)\/[\w./-]+)`/g);
    expect(paths.length).toBeGreaterThan(0);
    expect(paths.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });
});

describe('commands', () => {
  const { commands } = buildProgram();
  const [table] = /^\|.*?\n\n/ms.exec(textOf('commands.md'));
  const pagesOf = new Map(
    table.split('\n').flatMap((row) => {
      const [, names = '', links = ''] = row.split('|');
      return found(names, /`(\w+)`/g).map((name) => [name, found(links, /\((\S+\.md)\)/g)]);
    }),
  );

  it('are all in the table of commands', () => {
    expect([...pagesOf.keys()].sort()).toEqual(commands.map((command) => command.name()).sort());
  });

  it('have each flag on their page, or among the shared ones', () => {
    const missing = commands.flatMap((command) => {
      const [shared] = /## Shared flags.*?\n## /s.exec(textOf('commands.md'));
      const [readers] = /## Reader options.*?\n## /s.exec(textOf('formats.md'));
      const own = pagesOf.get(command.name());
      // The commands of the first row share its pages, and replay has more in history.md.
      const names = own.includes('operations.md') ? [...own, 'commands.md', 'history.md'] : own;
      const text = [shared, readers, ...['alerts.md', ...names].map(textOf)].join('\n');
      const absent = command.options.filter(({ long }) => !mentions(text, long));
      return absent.map(({ long }) => `${command.name()} ${long}`);
    });
    expect(missing).toEqual([]);
  });

  it('have every flag that their pages name', () => {
    const known = new Set(commands.flatMap(({ options }) => options.map(({ long }) => long)));
    // These pages name the flags of scripts and of other programs too.
    const others = /README|architecture|benchmarks|library|operations|releasing/;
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

it('has every route and metric, and no other', async () => {
  const { url } = await listening('demo', '--buses', 30, '--data', join(scratchFolder(), 'data'));
  const { paths } = await (await fetch(`${url}/api/v1/openapi.json`)).json();
  const short = (path) =>
    path
      .replace('/api/v1', '')
      .replace(/\{(\w+)\}/, ':$1')
      .replace(/^(\/subscriptions)\/.+/, '$1/:name');
  const named = [
    ...found(allText, /(\/api\/v1\/[\w/:.]*\w)/g),
    ...found(textOf('api.md'), /`(?:GET )?(\/\w[\w/:.]*)/g),
  ].map(short);
  // OpenAPI cannot describe the WebSocket.
  const routes = new Set([...Object.keys(paths).map(short), '/stream']);
  expect(new Set(named.filter(Boolean))).toEqual(routes);

  const served = found(await (await fetch(`${url}/metrics`)).text(), /^# TYPE gridwarden_(\w+)/gm);
  const [, metrics] = textOf('api.md').split('## Metrics');
  const listed = found(metrics, /^\|([^|]*)/gm).flatMap((cell) => found(cell, /`(\w+)`/g));
  expect(listed.sort()).toEqual(served.sort());
});

it('has every limit, and no other', () => {
  const cells = found(textOf('limits.md'), /^\|([^|]*)/gm);
  const listed = cells.flatMap((cell) => found(cell, /`(\w+)`/g));
  expect(listed.sort()).toEqual(Object.keys(limits).sort());
});

it.each([
  ['export', Object.keys(library), allText],
  ['field of an alert', Object.keys(alertSchema.properties), textOf('alerts.md')],
  ['field of a summary', Object.keys(summarySchema.properties), textOf('concepts.md')],
  ['attribute', Object.values(attributeRules).flatMap(Object.keys), textOf('events.md')],
])('has every %s', (_, names, text) => {
  expect(names.filter((name) => !new RegExp(`\`(new )?${name}\\b`).test(text))).toEqual([]);
});
