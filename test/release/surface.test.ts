import { Command, Option } from 'commander';
import { resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { whole } from '../../libs/formats/number-flags.js';
import { scratchFile } from '../support/processes.js';
import { commandSurface } from './surface/commands.js';
import { compare } from './surface/compare.js';
import { librarySurface } from './surface/library.js';
import { routeSurface } from './surface/routes.js';
import { readSnapshot, surfaceOf } from './surface/snapshot.js';

describe('the public surface', () => {
  let changes;
  beforeAll(async () => {
    changes = compare(readSnapshot(), await surfaceOf(resolve('dist')));
  }, 120_000);

  it('keeps all that has been released', () => {
    expect(changes.breaks, 'These changes break programs written for a release').toEqual([]);
  });

  it('is in the snapshot, additions included', () => {
    expect(changes.additions, 'Run `npm run surface` to add these to the snapshot').toEqual([]);
  });
});

describe('the comparison', () => {
  const changesOf = (surface, before, now) =>
    compare(...[before, now].map((input) => JSON.parse(JSON.stringify(surface(input)))));

  it('judges types by the way that they go', () => {
    const before = `
      export interface Options { top?: number; by: 'a' | 'b'; seed?: number }
      export declare function gone(): void;
      export declare function rank(options: Options): Promise<{ id: string; mw: number }[]>;
      export declare class Client { private old; send(id: string): void }`;
    const now = `
      export interface Options { top: number; by: 'a' | 'c'; seed?: number | string; dc?: boolean }
      export declare function rank(options: Options): Promise<{ mw: number | null; kv: number }[]>;
      export declare class Client { send(id: string, token: string): void }`;
    const row = 'export rank > result > Promise<1> > Array<1>';
    const { breaks, additions } = changesOf(
      (text) => librarySurface(scratchFile('index.d.ts', text)),
      before,
      now,
    );
    expect(breaks.sort()).toEqual([
      'export gone is gone',
      `${row} > id is gone`,
      `${row} > mw may now be null`,
      'type Client (out) > send > argument 2 is new, and required',
      'type Options (in) > by no longer takes "b"',
      'type Options (in) > top is now required',
    ]);
    expect(additions.sort()).toEqual([
      `${row} > kv is new`,
      'type Options (in) > dc is new',
      'type Options (in) > seed has changed, compatibly',
    ]);
  });

  it('judges arguments and flags', () => {
    const url = new Option('--url <url>').env('URL');
    const before = new Command('c').argument('[grid]').option('--json').addOption(url);
    const now = new Command('c').argument('<grid>').option('--csv').option('--url <url>');
    before.option('--top <n>', '', whole(0), 10);
    now.option('--top <n>', '', whole(1), 20);
    expect(changesOf(commandSurface, before, now)).toEqual({
      breaks: [
        'c > argument 1 is now required',
        'c > --json is gone',
        'c > --url no longer takes URL',
        'c > --top no longer takes "0"',
        'c > --top no longer defaults to 10',
      ],
      additions: ['c > --csv is new'],
    });
  });

  it('lets a pattern gain alternatives, and nothing else', () => {
    const breaksOf = (pattern) =>
      compare({ key: { takes: [], pattern: '^a:' } }, { key: { takes: [], pattern } }).breaks;
    expect(breaksOf('^a:|^b:')).toEqual([]);
    for (const pattern of ['^a:.', '^b:'])
      expect(breaksOf(pattern)).toEqual(['key must match another pattern']);
  });

  it('judges parameters, answers and events', () => {
    function surface({ maximum, required, kinds, events }) {
      const schema = { type: 'object', required, properties: { kind: { enum: kinds } } };
      const get = {
        parameters: [{ in: 'query', name: 'top', schema: { type: 'integer', maximum } }],
        responses: { 200: { content: { json: { schema } } } },
      };
      const anyOf = events.map((type) => ({ properties: { type: { enum: [type] } } }));
      return routeSurface({ paths: { '/a': { get } }, components: { schemas: { E: { anyOf } } } });
    }
    const before = { maximum: 9, required: ['kind'], kinds: ['x'], events: ['on', 'off'] };
    const now = { maximum: 5, kinds: ['x', 'y'], events: ['on', 'trip'] };
    expect(changesOf(surface, before, now)).toEqual({
      breaks: [
        'E > {off} is gone',
        'GET /a > query top has a stricter maximum, 5',
        'GET /a > 200 > kind may now be absent',
      ],
      additions: ['E > {trip} is new'],
    });
  });
});
