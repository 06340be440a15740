import type {
  ContingencyResult,
  Security,
  SecurityOptions,
  Violation,
} from '../../../libs/powerflow/schemas.js';
import { securityOnThreads } from '../../../libs/studies/security/security-threads.js';
import { settingsOf } from '../../../libs/studies/security/settings.js';
import { violationSeverity } from '../../../libs/powerflow/violations.js';
import {
  section,
  subjectOf,
  valueText,
  violationSection,
  warnOfBareLines,
  warnOfLocalControl,
} from '../output/flow-tables.js';
import { writeJson } from '../output/json.js';
import { securityProgress } from '../output/progress.js';
import { readList, readStudyInput, type StudyFlags } from '../input/study-input.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { write } from '../output/terminal.js';

interface Flags extends StudyFlags, Omit<SecurityOptions, 'contingencies'> {
  list?: string;
  threads?: number;
  top: number;
}

export async function run(path: string, flags: Flags): Promise<void> {
  const { grid, seq } = await readStudyInput(path, flags);
  const contingencies = await readList(flags, grid);
  const result = await securityOnThreads(grid, {
    ...settingsOf(flags),
    include: flags.include,
    contingencies,
    threads: flags.threads,
    onProgress: securityProgress(),
  });
  warnOfBareLines(grid);
  if (result.base.localControl) warnOfLocalControl();
  if (flags.json) return writeJson({ seq, ...result });
  const title = `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}, AC security analysis`;
  await write(`${title}\n\n${report(result, flags.top)}`);
}

function nameOf({ name, line, generator, bus, busbar, breakers }: ContingencyResult): string {
  if (breakers) return busbar === undefined ? `fault on line ${line}` : `fault on busbar ${busbar}`;
  if (line !== undefined) return `line ${line}`;
  return name ?? (generator === undefined ? `bus ${bus}` : `generator ${generator}`);
}

const beforeText = (violation: Violation) =>
  typeof violation.base === 'number' ? valueText(violation, violation.base) : '-';

function report({ base, contingencies }: Security, top: number): string {
  const lacks = ({ shortfallMw }: ContingencyResult) => shortfallMw > base.shortfallMw + 1e-6;
  const unsolved = contingencies.filter((one) => one.status === 'diverged' || lacks(one));
  const violating = contingencies
    .filter(({ violations }) => violations.length > 0)
    .sort((a, b) => violationSeverity(b.violations[0]) - violationSeverity(a.violations[0]));
  const losing = contingencies
    .filter(({ lostMw }) => lostMw > 0)
    .sort((a, b) => b.lostMw - a.lostMw);
  const excessOf = ({ slackExcessMw = 0 }) => slackExcessMw;
  const straining = contingencies
    .filter((one) => excessOf(one) > 0 && excessOf(base) === 0)
    .sort((a, b) => excessOf(b) - excessOf(a));
  const secure =
    contingencies.length - new Set([...unsolved, ...violating, ...losing, ...straining]).size;
  const shortfall = base.shortfallMw > 0 ? `, lacks ${figure(base.shortfallMw, 1)} MW` : '';
  const overview = [
    ['base case', `${base.status}, ${counted(base.violations.length, 'violation')}${shortfall}`],
    ...(base.slackExcessMw
      ? [['  slack over capacity', `${figure(base.slackExcessMw, 1)} MW`]]
      : []),
    ['contingencies', figure(contingencies.length)],
    ['  no harm', figure(secure)],
    ['  break a limit', figure(violating.length)],
    ['  lose load', figure(losing.length)],
    ...(straining.length > 0 ? [['  overload the slack', figure(straining.length)]] : []),
    ['  unsolved', figure(unsolved.length)],
  ];
  const layout = (textColumns: number, ...head: string[]) => ({ top, head, textColumns });
  return [
    table(overview, 2),
    violationSection('Violations in the base case', base.violations, top),
    section('Without a solution', unsolved, layout(2, 'outage', 'cause'), (one) => [
      nameOf(one),
      lacks(one) ? `an island lacks ${figure(one.shortfallMw, 1)} MW of generation` : 'diverged',
    ]),
    section(
      'New or worsened violations, worst first',
      violating,
      layout(2, 'outage', 'worst at', 'before', 'after', 'violations'),
      (one) => {
        const [worst] = one.violations;
        const values = [beforeText(worst), valueText(worst, worst.value)];
        return [nameOf(one), subjectOf(worst), ...values, figure(one.violations.length)];
      },
    ),
    section('Slack beyond its capacity', straining, layout(1, 'outage', 'MW'), (one) => [
      nameOf(one),
      figure(excessOf(one), 1),
    ]),
    section('Load lost', losing, layout(1, 'outage', 'MW', 'islands'), (one) => [
      nameOf(one),
      figure(one.lostMw, 1),
      figure(one.islands),
    ]),
  ].join('');
}
