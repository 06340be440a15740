// Where `twin` and `sparsify` write: checked before the long work, and never over their input.
import { stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { FileError } from '../../../libs/model/errors.js';
import { write } from '../terminal.js';

const statOf = (path: string) => stat(path).catch(() => undefined);

export async function checkOutput(path: string, ...others: (string | undefined)[]): Promise<void> {
  if (path === '-') return;
  const fault = (reason: string) => new FileError({ file: path }, `cannot be written: ${reason}`);
  if (!(await statOf(dirname(path)))) throw fault('its folder does not exist');
  const existing = await statOf(path);
  for (const other of others) {
    if (other === undefined) continue;
    const found = await statOf(other);
    const linked = existing && found?.ino === existing.ino && found.dev === existing.dev;
    if (linked || resolve(other) === resolve(path)) {
      throw fault('this command also reads or writes it; choose another name');
    }
  }
}

/** On standard error if the grid has taken standard output. */
export async function writeReport(text: string, out: string): Promise<void> {
  if (out === '-') process.stderr.write(text);
  else await write(text);
}
