import { readStretch, saveStretch } from '../../../libs/client/stretch.js';
import { connect, type StretchFlags } from '../input/connect.js';
import { counted } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

export async function run(flags: StretchFlags & { out: string; json?: boolean }): Promise<void> {
  const stretch = await readStretch(connect(flags), flags);
  const files = await saveStretch(stretch, flags.out);
  const { from, to } = stretch;
  const text = `The grid at seq ${from} is in ${files.grid}, and the ${counted(to - from, 'event')} after it in ${files.events}`;
  await write(`${flags.json ? JSON.stringify({ from, to, ...files }) : text}\n`);
}
