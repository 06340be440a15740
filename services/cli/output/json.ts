import { write } from './terminal.js';

const ROWS_PER_WRITE = 1000;

/** In pieces, as the result for a very large grid is longer than a string can be. */
export async function writeJson(result: object): Promise<void> {
  let opening = '{';
  for (const [name, value] of Object.entries<unknown>({ ...result })) {
    await write(`${opening}"${name}":${Array.isArray(value) ? '[' : JSON.stringify(value)}`);
    opening = ',';
    if (!Array.isArray(value)) continue;
    for (let first = 0; first < value.length; first += ROWS_PER_WRITE) {
      const rows = JSON.stringify(value.slice(first, first + ROWS_PER_WRITE)).slice(1, -1);
      await write(first > 0 ? `,${rows}` : rows);
    }
    await write(']');
  }
  await write('}\n');
}
