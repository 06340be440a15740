import { createWriteStream } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../../../libs/grid/errors.js';
import { readStretch, type StretchFlags } from '../../../libs/client/stretch.js';
import { counted, write } from '../output/terminal.js';

export async function run(flags: StretchFlags & { out: string; json?: boolean }): Promise<void> {
  const { from, to, gridJson, events } = await readStretch(flags);
  const files = { grid: join(flags.out, 'grid.json'), events: join(flags.out, 'events.jsonl') };
  try {
    await mkdir(flags.out, { recursive: true });
    await writeFile(files.grid, gridJson);
  } catch (error) {
    throw new InputError(`cannot write to ${flags.out}: ${messageOf(error)}`);
  }
  // Half an export must not pass for a whole one.
  await pipeline(events, createWriteStream(files.events)).catch(async (error: unknown) => {
    await Promise.all(Object.values(files).map((file) => rm(file, { force: true })));
    throw error;
  });
  const told = `The grid at seq ${from} is in ${files.grid}, and the ${counted(to - from, 'event')} after it in ${files.events}`;
  await write(`${flags.json ? JSON.stringify({ from, to, ...files }) : told}\n`);
}
