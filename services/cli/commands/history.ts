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
  const { summary, time, alerts, asOf } = history;
  const lines = [`${summaryLine(summary)}${time ? `, at ${time}` : ''}`, ...alerts.map(alertLine)];
  if (asOf) {
    const more = asOf.withoutCount - asOf.without.length;
    lines.push(
      `Events arrived out of order. This is seq ${summary.seq} without seq ${asOf.without.join(', ')}${more > 0 ? ` and ${more} more` : ''}, which had not happened by ${asOf.time}. The monitor never showed this state, so it has no alerts of the studies.`,
    );
  }
  await write(`${lines.join('\n')}\n`);
}
