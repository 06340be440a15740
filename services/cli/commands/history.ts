import { alertLine, summaryLine, write } from '../output/terminal.js';
import { connect } from '../input/connect.js';

export async function run(flags: {
  url: string;
  seq?: number;
  time?: string;
  json?: boolean;
}): Promise<void> {
  const history = await connect(flags).history({ seq: flags.seq, time: flags.time });
  if (flags.json) return write(`${JSON.stringify(history)}\n`);
  const { summary, time, alerts } = history;
  const lines = [`${summaryLine(summary)}${time ? `, at ${time}` : ''}`, ...alerts.map(alertLine)];
  await write(`${lines.join('\n')}\n`);
}
