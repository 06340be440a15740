import type { PointValue } from '../../../libs/events/telemetry/schemas.js';
import { plainNumber } from '../../../libs/formats/input/values.js';
import { printable } from '../../../libs/formats/output/text.js';
import { InputError, quote } from '../../../libs/grid/errors.js';
import { connect } from '../input/connect.js';
import { write } from '../output/terminal.js';

function valueOf(text: string): PointValue {
  if (text === 'open' || text === 'closed') return text;
  if (Number.isFinite(plainNumber(text))) return plainNumber(text);
  throw new InputError(`the value must be open, closed or a number, not ${quote(text)}`);
}

export async function run(
  point: string,
  value: string | undefined,
  flags: { url: string; release?: boolean; by?: string; reason?: string; json?: boolean },
): Promise<void> {
  const { release = false, by, reason } = flags;
  if (release !== (value === undefined)) throw new InputError('give either a value or --release');
  const client = connect(flags);
  const result = await (value === undefined
    ? client.release(point, { by, reason })
    : client.override(point, valueOf(value), { by, reason }));
  const text = `Point ${printable(point)} is ${release ? 'released' : 'overridden'} from seq ${result.seq}.`;
  await write(`${flags.json ? JSON.stringify(result) : text}\n`);
}
