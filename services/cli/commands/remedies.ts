import { readJsonFile } from '../../../libs/formats/input/json-file.js';
import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { limits } from '../../../libs/grid/limits.js';
import { remedies } from '../../../libs/studies/remedies/remedies.js';
import type { Remedies, RemediesOptions, Remedy } from '../../../libs/studies/remedies/schemas.js';
import { OUTAGE_KINDS, type OutageKind } from '../../../libs/studies/security/outage.js';
import { settingsOf, type SecuritySettings } from '../../../libs/studies/security/settings.js';
import { splitIds } from '../input/element-ids.js';
import { readStudyInput, type StudyFlags } from '../input/study-input.js';
import {
  loadingText,
  subjectOf,
  valueText,
  violationSection,
  warnOfBareLines,
} from '../output/flow-tables.js';
import { writeJson } from '../output/json.js';
import { warn, write } from '../output/terminal.js';

type Flags = StudyFlags &
  SecuritySettings &
  Pick<RemediesOptions, 'fault' | 'budget' | 'steps' | 'top'> &
  Partial<Record<OutageKind | 'forbid', string[]> & Record<'actions' | 'search', string>>;

const SHOWN_VIOLATIONS = 10;

export async function run(path: string, flags: Flags): Promise<void> {
  const { grid, seq } = await readStudyInput(path, flags);
  const { fault, budget, steps, top } = flags;
  const options: RemediesOptions = { ...settingsOf(flags), fault, budget, steps, top };
  for (const kind of OUTAGE_KINDS) options[kind] = splitIds(grid[kind], flags[kind] ?? []);
  options.forbid = flags.forbid?.flatMap((text) => text.split(/,\s*(?=[a-z]+:)/));
  const kinds = flags.search?.split(',').map((kind) => kind.trim());
  options.search = kinds?.filter((kind) => kind !== 'none') as RemediesOptions['search'];
  if (flags.actions !== undefined) options.actions = await readActions(flags.actions);
  const result = remedies(grid, options);
  warnOfBareLines(grid);
  if (result.search.cutShort) warn('the search was cut short, so there may be better remedies');
  if (flags.json) return writeJson({ seq, ...result });
  await write(
    `${printable(grid.attributes.name ?? 'grid')} at seq ${seq}, remedies\n\n${report(result)}`,
  );
}

function readActions(path: string): Promise<RemediesOptions['actions']> {
  return readJsonFile(
    path,
    limits.eventBytes,
    { warn },
    (value) => value as RemediesOptions['actions'],
  );
}

const megawatts = (mw: number) => `${figure(mw, mw < 10 ? 3 : 1)} MW`;

function stateText({
  maxLoading,
  minVm,
  violations,
  slackExcessMw,
}: Remedies['before'] | Remedy): string {
  return [
    counted(violations.length, 'violation'),
    maxLoading !== null && `highest loading ${loadingText(maxLoading)}`,
    minVm !== null && `lowest voltage ${figure(minVm, 3)} p.u.`,
    slackExcessMw && `slack ${megawatts(slackExcessMw)} over capacity`,
  ]
    .filter(Boolean)
    .join(', ');
}

function remedyText(remedy: Remedy, index: number): string {
  const { name, description, cures, lostMw, restoredMw, interruptedMw, newViolations } = remedy;
  const verdict = restoredMw
    ? `restores ${megawatts(restoredMw)}, leaves ${megawatts(remedy.unservedMw)} unserved`
    : cures
      ? 'cures'
      : 'does not cure';
  const harms = newViolations
    .slice(0, 3)
    .map((one) => `${subjectOf(one)} at ${valueText(one, one.value)}`);
  const lines = [
    `${name ? `${name}: ` : ''}${description}`,
    `${verdict}; ${stateText(remedy)}`,
    lostMw > 0 && `drops ${megawatts(lostMw)} of load`,
    interruptedMw && `interrupts ${megawatts(interruptedMw)} between its steps`,
    harms.length > 0 &&
      `makes or worsens ${counted(newViolations.length, 'violation')}: ${harms.join(', ')}`,
  ].filter((line) => typeof line === 'string');
  return `${String(index + 1).padStart(2)}. ${lines.map(printable).join('\n    ')}\n`;
}

function report({ contingency, before, remedies, unsolvedActions = [], search }: Remedies): string {
  const { targets, unservedMw, unsolvedIslands } = before;
  const overview = [
    [contingency.length > 0 ? 'after the contingency' : 'present state', stateText(before)],
    ...(unservedMw > 0 ? [['unserved', megawatts(unservedMw)]] : []),
    ...(unsolvedIslands
      ? [['left out', `${counted(unsolvedIslands, 'island')} with no solution`]]
      : []),
    [
      'searched',
      `${figure(search.powerFlows)} of ${counted(search.budget, 'power flow')}${search.cutShort ? ', cut short' : ''}`,
    ],
  ];
  const isWrong = targets.length > 0 || unservedMw > 0;
  const none = isWrong ? 'No remedy found.' : 'Nothing to remedy.';
  return [
    table(overview, 2),
    violationSection('To be ended', targets, SHOWN_VIOLATIONS),
    remedies.length > 0
      ? `\nRemedies, best first\n${remedies.map(remedyText).join('')}`
      : `\n${none}\n`,
    ...unsolvedActions.map(
      (name) => `\n${printable(name)} leaves an island with no solution, or short of generation.\n`,
    ),
  ].join('');
}
