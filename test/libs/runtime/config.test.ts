import { expect, it } from 'vitest';
import { readConfig } from '../../../libs/runtime/config.js';
import { scratchFile } from '../../support/processes.js';

const tokens = [{ name: 'Zürich desk', role: 'operator', token: 'secret-0123456789' }];
const text = JSON.stringify({ tokens });

it.each([
  ['UTF-16, as PowerShell writes it', Buffer.from(`\ufeff${text}`, 'utf16le'), 0],
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${text}`), 0],
  ['Windows-1252, with a warning', Buffer.from(text, 'latin1'), 1],
])('reads a configuration in %s', (_, bytes, warned) => {
  const warnings = [];
  const config = readConfig(scratchFile('config.json', bytes), {}, (line) => warnings.push(line));
  expect(config.tokens).toEqual(tokens);
  expect(warnings).toHaveLength(warned);
});

it.each([
  ['', /config.json: the file is empty$/],
  ['// tokens\n{}', /config.json:1:1: not valid JSON: expected a value$/],
  ['{"tokens":\n [secret-0123456789]}', /config.json:2:3: not valid JSON: expected a value$/],
])('names the place and cause of a fault in %j, and none of its text', (content, reason) => {
  expect(() => readConfig(scratchFile('config.json', content), {})).toThrow(reason);
});
