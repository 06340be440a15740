import type { Points } from '../../../libs/events/telemetry/schemas.js';
import { counted, figure, table } from '../../../libs/formats/output/text.js';
import { connect } from '../input/connect.js';
import { readPointFile, warnOfUnmatched } from '../input/point-file.js';
import type { ReaderFlags } from '../input/study-input.js';
import { write } from '../output/terminal.js';

interface PointsFlags extends ReaderFlags {
  url: string;
  all?: boolean;
  element?: string;
  limit: number;
  json?: boolean;
}

export async function run(path: string | undefined, flags: PointsFlags): Promise<void> {
  const client = connect(flags);
  const { all, element, limit, json } = flags;
  if (path === undefined) {
    const answer = await client.points({ doubtful: !all && element === undefined, element, limit });
    return write(json ? `${JSON.stringify(answer)}\n` : readable(answer));
  }
  const report = await client.loadPoints((await readPointFile({ ...flags, points: path }))!);
  warnOfUnmatched(path, report.unmatchedCount, report.unmatched[0]);
  const text = `The point map now has ${counted(report.pointCount, 'point')}.`;
  await write(`${json ? JSON.stringify(report) : text}\n`);
}

function readable(answer: Points): string {
  const { pointCount, doubtfulCount, counts, lastScan, silent, points, matched } = answer;
  if (pointCount === 0) return 'The monitor has no point map.\n';
  const rows = points.map(({ point, kind, element, quantity, value, doubt, since, override }) => [
    point,
    `${kind} ${element}`,
    quantity,
    String(value ?? ''),
    [doubt ?? 'good', override?.by && `by ${override.by}`, since && `since ${since}`]
      .filter(Boolean)
      .join(' '),
  ]);
  const lines = [
    `${counted(pointCount, 'point')}, ${figure(doubtfulCount)} doubtful or overridden.`,
    `${counted(counts.scans, 'scan')}${lastScan ? `, the last at ${lastScan}` : ''}.${silent ? ' The feed is silent.' : ''}`,
    `Of ${counted(counts.values, 'value')}: ${figure(counts.unknownPoints)} for unknown points, ${figure(counts.badValues)} bad, ${figure(counts.lateValues)} late.`,
  ];
  const more = matched > rows.length ? `and ${figure(matched - rows.length)} more\n` : '';
  const list =
    rows.length > 0 ? table([['point', 'element', 'quantity', 'value', 'state'], ...rows], 5) : '';
  return `${lines.join('\n')}\n${list}${more}`;
}
