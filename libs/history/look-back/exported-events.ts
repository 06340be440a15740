import { underNewestRules } from '../../events/events.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { editionLine } from '../edition.js';
import { pointsField } from '../logged-points.js';
import type { Head } from '../protocol.js';
import type { Stretch } from '../schemas.js';
import type { LookBack } from './look-back.js';

/** The accepted events of a stretch, as they were written, each with its place in the log. */
export async function exportedEvents(
  lookBack: LookBack,
  { from = lookBack.oldest?.seq ?? 0, to: wanted }: Stretch,
  head: Head,
): Promise<string[]> {
  const to = wanted ?? Math.max(head.seq, lookBack.oldest?.seq ?? 0);
  if (from > to) throw new InputError(`from (${from}) is after to (${to})`);
  if (to - from > limits.historyEvents) {
    throw new InputError(
      `a stretch may hold at most ${limits.historyEvents} events; ask for it in parts`,
    );
  }
  const { past } = await lookBack.gridAt({ seq: from }, head);
  const { stages } = past;
  const { telemetry } = stages.router;
  let pointMap = telemetry.fingerprint;
  const lines: string[] = [];
  past.onAccepted = ({ value, timeMs }, isEvent) => {
    const text = isEvent ? underNewestRules(value, stages.router.rules) : editionLine(stages.grid);
    const fields = text
      .trim()
      .slice(0, -1)
      .replace(/[\r\n]/g, ' ');
    const newMap = telemetry.fingerprint === pointMap ? '' : pointsField(telemetry.points);
    pointMap = telemetry.fingerprint;
    const place = `"logSeq":${stages.summary.seq},"logTime":"${new Date(timeMs).toISOString()}"`;
    lines.push(`${fields}${newMap},${place}}\n`);
  };
  try {
    await lookBack.timelines.grids.advance(past, await lookBack.stepAt(to, head));
  } finally {
    past.onAccepted = undefined;
  }
  return lines;
}
