// The costliest cascades, or that of the element in the inspector, and their play on the map.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { readKey } from '../../../libs/history/map/element-keys.js';
import type { CascadeRanking, CascadeRisk } from '../../../libs/studies/cascade/schemas.js';
import { OUTCOMES, rankingCaveat } from '../../../libs/studies/cascade/words.js';
import { capital, figure, megawatts, plural, whole } from '../format.js';
import { nameOf, titleOf } from '../map/names.js';
import { playStages } from '../map/stages.js';
import { client } from '../state/session.js';
import { selected } from '../state/view.js';
import { Fault } from './parts.js';
import { Basis, RunOrCancel, studyRequest } from './plan-request.js';
import { Table, type Column } from './table.js';

const TOP = 100;
const LISTS: Record<string, string> = {
  line: 'lines',
  generator: 'generators',
  bus: 'buses',
  load: 'loads',
  switch: 'switches',
};

type Shown = Pick<CascadeRanking, 'risks' | 'assumptions' | 'overloadedAtStart'> & {
  seq: number;
  gist: string;
  caveat?: string;
};

const request = studyRequest<Shown>();
const spareOverloaded = signal(false);

function rank(): void {
  void request.run(async (options, signal) => {
    const asked = { ...options, spareOverloaded: spareOverloaded.value, top: TOP };
    const ranking = await client.value.rankCascades(asked, signal);
    const { riskCount, contingencies, risks } = ranking;
    const listed = riskCount > risks.length ? ` The costliest ${risks.length} are listed.` : '';
    const gist = `Of ${plural(contingencies, 'contingency', 'contingencies')}, ${whole(riskCount)} would trip lines or lose load.${listed}`;
    return { ...ranking, gist, caveat: rankingCaveat(ranking) };
  });
}

function followLoss(key: string): void {
  const { kind, id } = readKey(key);
  void request.run(async (options, signal) => {
    const model = { ...options, include: undefined, contingencies: undefined };
    const asked = { ...model, spareOverloaded: spareOverloaded.value, [LISTS[kind]]: [id] };
    const course = await client.value.cascade(asked, signal);
    if (!signal.aborted) play(course);
    return {
      ...course,
      risks: [{ ...course, title: nameOf(key) }],
      gist: 'What would follow from this loss.',
    };
  });
}

/** What was unserved at the start is not the cascade's doing. */
function play({
  stages,
  unservedMw,
  lostMw,
}: Pick<CascadeRisk, 'stages' | 'unservedMw' | 'lostMw'>): void {
  const beforeMw = unservedMw - lostMw;
  playStages(
    stages.map((stage) => {
      const soFarMw = Math.max(0, Number((stage.unservedMw - beforeMw).toFixed(6)));
      const isUnsolved = stage.unsolvedMw > 0 || stage.unsolved.length > 0;
      const unsolved = isUnsolved
        ? `, with ${megawatts(stage.unsolvedMw)} in islands without a solution`
        : '';
      return { lines: stage.tripped, note: `${megawatts(soFarMw)} lost${unsolved}` };
    }),
  );
}

const tripsOf = ({ stages }: CascadeRisk) => stages.slice(1).flatMap(({ tripped }) => tripped);

const COLUMNS: Column<CascadeRisk>[] = [
  {
    title: 'Initial loss',
    value: ({ title }) => title,
    show: (risk) => (
      <>
        <button class="link" title="Play it on the map" onClick={() => play(risk)}>
          {capital(risk.title || 'unnamed')}
        </button>
        {risk.status !== 'settled' && <div class="critical">{capital(OUTCOMES[risk.status])}</div>}
      </>
    ),
  },
  { title: 'Trips', value: (risk) => tripsOf(risk).length },
  { title: 'MW lost', value: ({ lostMw }) => lostMw, show: ({ lostMw }) => figure(lostMw) },
  { title: 'End', value: ({ status }) => OUTCOMES[status], show: null },
  { title: 'Lines tripped', value: (risk) => tripsOf(risk).join(' '), show: null },
];

function Answer({ shown }: { shown: Shown }) {
  const { seq, gist, caveat, risks, assumptions, overloadedAtStart } = shown;
  const footer = (
    <details class="plan-notes">
      <summary>Assumptions</summary>
      <ul>
        {assumptions.map((sentence) => (
          <li key={sentence}>{sentence}</li>
        ))}
      </ul>
    </details>
  );
  return (
    <Table name="cascades" columns={COLUMNS} rows={risks} empty="None found." footer={footer}>
      <div role="status">
        <span class="muted">{gist}</span>
        <Basis seq={seq} />
        {caveat && <p class="warning">{caveat}</p>}
        {overloadedAtStart.length > 0 && (
          <p class="warning">
            {plural(overloadedAtStart.length, 'line is', 'lines are')} overloaded already.
          </p>
        )}
      </div>
    </Table>
  );
}

export function Cascades(): JSX.Element {
  const [shown, key] = [request.answer.value, selected.value];
  return (
    <>
      <div class="toolbar plan-tools">
        <RunOrCancel of={request} label="Rank cascades" onRun={rank} />
        {key && <button onClick={() => followLoss(key)}>Follow the loss of {titleOf(key)}</button>}
        <label>
          <input
            type="checkbox"
            checked={spareOverloaded.value}
            onChange={(event) => (spareOverloaded.value = event.currentTarget.checked)}
          />
          Spare present overloads
        </label>
      </div>
      <Fault text={request.fault.value} />
      {shown ? (
        <Answer shown={shown} />
      ) : (
        <p class="empty">
          {request.running.value
            ? 'Working…'
            : 'Ranks the contingencies by the load that each would finally cost, if overloaded lines went on tripping.'}
        </p>
      )}
    </>
  );
}
