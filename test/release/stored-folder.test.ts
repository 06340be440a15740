import { expect, it } from 'vitest';
import { FORMAT_VERSION } from '../../libs/log/format.js';
import { scratchFolder } from '../support/processes.js';
import { expectToCarryOn, fixtures } from './stored/check.js';
import { unpackFolder } from './stored/images.js';

it('has a fixture of every format version; see docs/releasing.md', () => {
  const formats = Array.from({ length: FORMAT_VERSION }, (_, index) => `format-${index + 1}`);
  expect(fixtures.map(({ format }) => format).sort()).toEqual(formats.sort());
});

it.each(fixtures)('opens a data folder of $format whole, and carries on', async (fixture) => {
  const data = scratchFolder();
  unpackFolder(fixture.path('folder'), data);
  await expectToCarryOn(fixture, 'folder-answers.json.gz', ['--data', data]);
});
