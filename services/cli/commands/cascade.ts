import { counted, figure, printable, table } from '../../../libs/formats/output/text.js';
import { InputError } from '../../../libs/grid/errors.js';
import { cascade } from '../../../libs/studies/cascade/cascade.js';
import { rankCascades } from '../../../libs/studies/cascade/ranking.js';
import type {
  Cascade,
  CascadeRanking,
  CascadeRankingOptions,
} from '../../../libs/studies/cascade/schemas.js';
import { OUTCOMES, rankingCaveat } from '../../../libs/studies/cascade/words.js';
import { OUTAGE_KINDS, type OutageKind } from '../../../libs/studies/security/outage.js';
import { settingsOf } from '../../../libs/studies/security/settings.js';
import { firstIds, splitIds } from '../input/element-ids.js';
import { readList, readStudyInput, type StudyFlags } from '../input/study-input.js';
import { loadingText, section, violationSection, warnOfBareLines } from '../output/flow-tables.js';
import { writeJson } from '../output/json.js';
import { securityProgress } from '../output/progress.js';
import { warn, write } from '../output/terminal.js';

interface Flags
  extends
    StudyFlags,
    Omit<CascadeRankingOptions, 'contingencies'>,
    Partial<Record<OutageKind, string[]>> {
  list?: string;
  top: number;
}

const SHOWN_IDS = 6;

export async function run(path: string, flags: Flags): Promise<void> {
  const { trip, spareOverloaded, maxStages, include, top, maxCascades, maxSeconds } = flags;
  const kinds = OUTAGE_KINDS.filter((kind) => flags[kind]);
  if (kinds.length > 0 && (include ?? flags.list) !== undefined)
    throw new InputError(
      `--${kinds[0]} follows one cascade, and --include and --list rank many; give one or the other`,
    );
  const { grid, seq } = await readStudyInput(path, flags);
  const settings = { ...settingsOf(flags), trip, spareOverloaded, maxStages };
  const loss = Object.fromEntries(kinds.map((kind) => [kind, splitIds(grid[kind], flags[kind]!)]));
  const contingencies = await readList(flags, grid);
  const result =
    kinds.length > 0
      ? cascade(grid, { ...settings, ...loss })
      : rankCascades(
          grid,
          { ...settings, include, contingencies, top, maxCascades, maxSeconds },
          securityProgress(),
        );
  warnOfBareLines(grid);
  if (result.overloadedAtStart.length > 0 && !spareOverloaded) {
    const lines = firstIds(result.overloadedAtStart, SHOWN_IDS);
    warn(
      `overloaded before any loss, and so likely to trip after each: line ${lines}; see --spare-overloaded`,
    );
  }
  if (flags.json) return writeJson({ seq, ...result });
  const [title, body] =
    'stages' in result
      ? ['cascade', courseText(result, top)]
      : ['the costliest cascades', rankingText(result)];
  const assumptions = result.assumptions.map((sentence) => `  ${sentence}\n`).join('');
  const name = printable(grid.attributes.name ?? 'grid');
  await write(`${name} at seq ${seq}, ${title}\n\n${body}\nAssumptions\n${assumptions}`);
}

function courseText({ status, stages, lostMw, violations }: Cascade, top: number): string {
  const rows = stages.map((stage, k) => [
    k === 0 ? 'loss' : figure(k),
    firstIds(stage.tripped, SHOWN_IDS) || '-',
    figure(stage.islands),
    ...[stage.unservedMw, stage.shedMw, stage.unsolvedMw].map((mw) => figure(mw, 1)),
    stage.maxLoading === null ? '-' : loadingText(stage.maxLoading),
  ]);
  const head = [
    'stage',
    'lines out',
    'islands',
    'unserved MW',
    'shed',
    'no solution',
    'highest loading',
  ];
  const unsolved = stages.flatMap((stage, k) => stage.unsolved.map((island) => ({ ...island, k })));
  const more = status === 'cut-short' ? '; more may follow, so raise --max-stages' : '';
  return [
    `${figure(lostMw, 1)} MW lost: ${status === 'settled' ? 'it ' : ''}${OUTCOMES[status]}${more}\n\n`,
    table([head, ...rows], 2),
    section(
      'Islands without a solution, taken as lost',
      unsolved,
      { top, head: ['stage', 'of bus', 'buses', 'MW'], textColumns: 2 },
      ({ k, id, buses, loadMw }) => [rows[k][0], id, figure(buses), figure(loadMw, 1)],
    ),
    violationSection('Violations at the end', violations, top),
  ].join('');
}

function rankingText(ranking: CascadeRanking): string {
  const { risks, riskCount, contingencies, followed } = ranking;
  const caveat = rankingCaveat(ranking);
  const rows = risks.map(({ title, status, stages, lostMw }) => [
    title,
    OUTCOMES[status],
    figure(stages.length - 1),
    figure(stages.slice(1).flatMap(({ tripped }) => tripped).length),
    figure(lostMw, 1),
  ]);
  return [
    `${counted(contingencies, 'contingency', 'contingencies')}, ${figure(followed)} followed, ${figure(riskCount)} that trip lines or lose load\n`,
    caveat ? `${caveat}\n` : '',
    rows.length > 0
      ? `\n${table([['initial loss', 'end', 'stages', 'trips', 'MW lost'], ...rows], 2)}`
      : '',
    riskCount > rows.length ? `and ${figure(riskCount - rows.length)} more\n` : '',
  ].join('');
}
