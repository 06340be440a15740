// A state's entries as compressed text, a block at a time, so that no string holds a whole grid.
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { CheckpointEntries } from '../ports.js';

const BLOCK_CHARS = 1024 * 1024;
const FASTEST = { level: 1 };

async function pack(text: string): Promise<string> {
  return (await promisify(gzip)(text, FASTEST)).toString('base64');
}

export async function* blocksOf(entries: CheckpointEntries): AsyncGenerator<string> {
  let text = '';
  for (const [name, value] of entries) {
    text += `${name.length} ${value.length} ${name}${value}`;
    if (text.length < BLOCK_CHARS) continue;
    yield await pack(text);
    text = '';
  }
  if (text !== '') yield await pack(text);
}

export async function readBlock(block: string, into: CheckpointEntries): Promise<void> {
  const text = (await promisify(gunzip)(Buffer.from(block, 'base64'))).toString();
  for (let at = 0; at < text.length;) {
    const first = text.indexOf(' ', at);
    const second = text.indexOf(' ', first + 1);
    const valueAt = second + 1 + Number(text.slice(at, first));
    at = valueAt + Number(text.slice(first + 1, second));
    into.set(text.slice(second + 1, valueAt), text.slice(valueAt, at));
  }
}
