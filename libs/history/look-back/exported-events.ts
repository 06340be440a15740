import { underNewestRules } from '../../events/events.js';
import { InputError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import { editionLine } from '../edition.js';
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
  const pointMap = stages.router.telemetry.fingerprint;
  const lines: string[] = [];
  let newMapSeq: number | undefined;
  past.onAccepted = ({ value, timeMs }, isEvent) => {
    const { seq } = stages.summary;
    if (stages.router.telemetry.fingerprint !== pointMap) newMapSeq ??= seq - 1;
    const text = isEvent ? underNewestRules(value, stages.router.rules) : editionLine(stages.grid);
    const place = `"logSeq":${seq},"logTime":"${new Date(timeMs).toISOString()}"`;
    lines.push(
      `${text
        .trim()
        .slice(0, -1)
        .replace(/[\r\n]/g, ' ')},${place}}\n`,
    );
  };
  try {
    await lookBack.timelines.grids.advance(past, await lookBack.stepAt(to, head));
  } finally {
    past.onAccepted = undefined;
  }
  if (newMapSeq === undefined) return lines;
  throw new InputError(
    `the point map was replaced after seq ${newMapSeq}; ask for up to ${newMapSeq}, or from there`,
  );
}
