import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, it, vi } from 'vitest';
import { readText } from '../../../../libs/formats/input/text.js';
import { scratchFiles } from '../fixtures.js';

const write = scratchFiles();
const text = 'Zürich €5\nŠkoda\n';
const utf16 = (content) => Buffer.from(content, 'utf16le');
const pipeIn = (...chunks) =>
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from(chunks));
afterEach(() => vi.restoreAllMocks());

it.each([
  ['UTF-8', text],
  ['a byte-order mark', `\ufeff${text}`],
  ['a mark at a seam', text.replace('\n', '\n\ufeff')],
  ['UTF-16 LE', utf16(`\ufeff${text}`)],
  ['UTF-16 BE', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 LE without a mark', utf16(text)],
  ['UTF-16 BE without a mark', utf16(text).swap16()],
  ['CRLF and Ctrl-Z', `${text.replaceAll('\n', '\r\n')}\x1a`],
  ['CR', text.replaceAll('\n', '\r')],
])('reads %s without a warning', async (_, content) => {
  const warn = vi.fn();
  expect(await readText(write('a', content), 100, warn)).toBe(text);
  expect(warn).not.toHaveBeenCalled();
});

it('falls back on Windows-1252, says where, and leaves UTF-8 beside it whole', async () => {
  const warn = vi.fn();
  const bytes = Buffer.concat([Buffer.from('é\né '), Buffer.from('Z\xfcrich \x805', 'latin1')]);
  expect(await readText(write('a', bytes), 100, warn)).toBe('é\né Zürich €5');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/a:2: not UTF-8.*Windows-1252/)]]);
});

it('reads standard input, across chunks that split a character', async () => {
  const bytes = Buffer.from(text);
  pipeIn(bytes.subarray(0, 2), bytes.subarray(2));
  expect(await readText('-', 100)).toBe(text);
});

it('holds files and standard input to the limit', async () => {
  expect(await readText(write('a', '12345'), 5)).toBe('12345');
  await expect(readText(write('a', '123456'), 5)).rejects.toThrow('a: over the limit of 5 bytes');
  pipeIn(Buffer.from('123'), Buffer.from('456'));
  await expect(readText('-', 5)).rejects.toThrow('standard input: over the limit of 5 bytes');
});

it('names the cause when there is no text to read', async () => {
  const path = write('a', Buffer.from([1, 2, 0, 0, 200, 7, 9, 9]));
  await expect(readText(path, 100)).rejects.toThrow('a: the file is binary');
  await expect(readText(`${path}.missing`, 100)).rejects.toThrow('a.missing: no such file');
  await expect(readText(dirname(path), 1e6)).rejects.toThrow('this is a folder');
});

it('unpacks gzip, and refuses a bomb or a damaged stream', async () => {
  expect(await readText(write('a', gzipSync(text)), 100)).toBe(text);
  const bomb = write('bomb', gzipSync(Buffer.alloc(40 << 20, '1 2\n')));
  await expect(readText(bomb, 1 << 30)).rejects.toThrow('unpacks to over the limit of 33,554,432');
  await expect(readText(write('a', gzipSync(text).subarray(0, 15)), 100)).rejects.toThrow(
    'gzip data is damaged',
  );
});
