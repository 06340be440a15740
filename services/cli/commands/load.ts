import { toNativeJson } from '../../../libs/formats/json/read.js';
import { keepReading } from '../../../libs/formats/reading.js';
import type { Revised } from '../../../libs/history/schemas.js';
import { elementKinds } from '../../../libs/grid/attributes.js';
import { isEmpty } from '../../../libs/grid/difference.js';
import { readGridFile, type ReaderFlags } from '../input/study-input.js';
import { counted, figure, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';
import { connect } from '../input/connect.js';

const SHOWN_IDS = 10;

export async function run(
  path: string,
  flags: ReaderFlags & { url: string; dryRun?: boolean; json?: boolean },
): Promise<void> {
  const client = connect(flags);
  const grid = await readGridFile(path, flags);
  keepReading(grid);
  const revised = await client.load(toNativeJson(grid), flags);
  await write(flags.json ? `${JSON.stringify(revised)}\n` : readable(revised));
}

function readable({ seq, applied, difference }: Revised): string {
  if (isEmpty(difference)) return `The monitor holds this edition already, at seq ${seq}.\n`;
  const rows = elementKinds.flatMap((kind) =>
    Object.entries(difference[kind] ?? {})
      .filter(([, { count }]) => count > 0)
      .map(([change, { count, ids }]) => [
        kind,
        change,
        figure(count),
        `${ids.slice(0, SHOWN_IDS).join(', ')}${count > SHOWN_IDS ? ', …' : ''}`,
      ]),
  );
  if (difference.attributesChanged) rows.push(['grid', 'changed', '', 'its own attributes']);
  const kept = `${counted(difference.outagesKept, 'outage')} in force`;
  const closing = applied
    ? `Loaded as seq ${seq}, keeping ${kept}.`
    : `Dry run against seq ${seq}: nothing was changed. It would keep ${kept}.`;
  return `${table(rows, 4)}${closing}\n`;
}
