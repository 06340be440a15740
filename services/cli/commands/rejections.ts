import { printable } from '../../../libs/formats/output/text.js';
import { connect } from '../input/connect.js';
import { write } from '../output/terminal.js';

const SHOWN_CHARS = 200;

export async function run(flags: { url: string; limit: number; json?: boolean }): Promise<void> {
  const rejections = await connect(flags).rejections({ limit: flags.limit });
  if (flags.json) return write(`${JSON.stringify({ rejections })}\n`);
  const entries = rejections.map(({ time, reason, text }) => {
    const shown = text.length > SHOWN_CHARS ? `${text.slice(0, SHOWN_CHARS)}…` : text;
    return `${time}  ${printable(reason)}\n  ${printable(shown)}\n`;
  });
  await write(entries.join('') || 'Nothing has been rejected.\n');
}
