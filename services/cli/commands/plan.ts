import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { readScheduleFile } from '../../../libs/formats/schedule/read.js';
import { InputError } from '../../../libs/grid/errors.js';
import { plan } from '../../../libs/studies/plan/plan.js';
import type { Plan, PlanOptions } from '../../../libs/studies/plan/schemas.js';
import { planCaveat, VERDICTS } from '../../../libs/studies/plan/words.js';
import { settingsOf } from '../../../libs/studies/security/settings.js';
import { firstIds } from '../input/element-ids.js';
import { readList, readStudyInput, type StudyFlags } from '../input/study-input.js';
import { warnOfBareLines } from '../output/flow-tables.js';
import { writeJson } from '../output/json.js';
import { planProgress } from '../output/progress.js';
import { warn, write } from '../output/terminal.js';

interface Flags extends StudyFlags, Omit<PlanOptions, 'contingencies' | 'outages'> {
  list?: string;
}

const SHOWN_IDS = 4;

export async function run(path: string, schedule: string, flags: Flags): Promise<void> {
  if (schedule === '-' && (flags.events === '-' || flags.list === '-'))
    throw new InputError('the schedule and another file cannot both be standard input');
  const { grid, seq } = await readStudyInput(path, flags);
  const outages = await readScheduleFile(schedule, grid, { ...flags, warn });
  const contingencies = await readList(flags, grid);
  const { include, top, maxStates, maxSeconds } = flags;
  const result = plan(
    grid,
    { ...settingsOf(flags), outages, include, contingencies, top, maxStates, maxSeconds },
    planProgress(),
  );
  warnOfBareLines(grid);
  const caveat = planCaveat(result);
  if (caveat)
    warn(
      `${caveat} Raise ${result.budget.cutShort === 'time' ? '--max-seconds' : '--max-states'}.`,
    );
  if (flags.json) return writeJson({ seq, ...result });
  await write(
    `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}, outage plan, in UTC\n\n${report(result)}`,
  );
}

const timeText = (time: string | null) =>
  time?.replace('T', ' ').replace(/(:00)?\.\d+Z$/, '') ?? 'no end';

function report(result: Plan): string {
  const { outages, periods, conflicts, standing } = result;
  const named = (places: number[]) =>
    places.map((place) => `${outages[place].kind} ${outages[place].id}`);
  const titled = (places: number[]) =>
    firstIds(
      places.map((place) => outages[place].title),
      SHOWN_IDS,
    );
  const atRisk = periods.filter(({ reasons }) => reasons.length > 0);
  const explained = (title: string, items: Plan['conflicts']) =>
    items.length === 0
      ? []
      : [
          `\n${title}`,
          ...items.flatMap((item) => [
            printable(`${timeText(item.from)} to ${timeText(item.to)}: ${titled(item.outages)}`),
            ...item.reasons.map((reason) => `  ${printable(reason)}`),
          ]),
        ];
  const rows = periods.map(
    ({ from, to, outages: places, status, unservedMw, violations, riskCount }) => [
      timeText(from),
      timeText(to),
      firstIds(named(places), SHOWN_IDS),
      VERDICTS[status],
      unservedMw === null ? '-' : figure(unservedMw, 1),
      ...[violations.length, riskCount].map((n) =>
        status === 'safe' || status === 'at-risk' ? figure(n) : '-',
      ),
    ],
  );
  const head = ['from', 'to', 'out', 'state', 'unserved MW', 'violations', 'added risks'];
  const caveat = planCaveat(result);
  return [
    `${counted(periods.length, 'period')}, ${figure(atRisk.length)} at risk; ${counted(conflicts.length, 'conflict')}`,
    ...(caveat ? [caveat] : []),
    `Without the schedule: ${figure(standing.unservedMw, 1)} MW unserved, ${counted(standing.violations, 'violation')}, ${counted(standing.risks, 'contingency that does', 'contingencies that do')} harm\n`,
    table([head, ...rows], 4).trimEnd(),
    ...explained('Safe alone, but not together', conflicts),
    ...explained('Periods at risk', atRisk),
    '',
  ].join('\n');
}
