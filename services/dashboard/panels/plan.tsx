// An outage schedule from a file, studied against the state on show.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { GridEvent } from '../../../libs/events/events.js';
import type { PlanAnswer } from '../../../libs/formats/schedule/schemas.js';
import { eventType } from '../../../libs/grid/change.js';
import { limits } from '../../../libs/grid/limits.js';
import type { Plan, PlanPeriod } from '../../../libs/studies/plan/schemas.js';
import { planCaveat, VERDICTS } from '../../../libs/studies/plan/words.js';
import { capital, plural, whole } from '../format.js';
import { openAsWhatIf } from '../map/suppose.js';
import { client } from '../state/session.js';
import { ExportCsv } from './export.js';
import { Choice, Fault } from './parts.js';
import { Basis, RunOrCancel, studyRequest } from './plan-request.js';
import { PlanTimeline, spanText } from './plan-timeline.js';

const TOP = 10;

const request = studyRequest<PlanAnswer & { seq: number }>();
const schedule = signal<{ name: string; bytes: Promise<string> } | undefined>(undefined);
const dateOrder = signal<'' | 'dmy' | 'mdy'>('');
const timeZone = signal(Intl.DateTimeFormat().resolvedOptions().timeZone);
const chosen = signal<number | undefined>(undefined);
const ZONES = [...new Set([timeZone.value, 'UTC'])];

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split(',').at(1) ?? '');
    reader.onerror = () => reject(new Error(`${file.name} cannot be read`));
    reader.readAsDataURL(file);
  });
}

function study(): void {
  if (schedule.value === undefined) return;
  const { name, bytes } = schedule.value;
  chosen.value = undefined;
  void request.run(async (options, signal) => {
    const reading = { timeZone: timeZone.value, dateOrder: dateOrder.value || undefined };
    return client.value.plan(
      { ...options, top: TOP, schedule: { name, base64: await bytes, ...reading } },
      signal,
    );
  });
}

function onFile({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
  const file = input.files?.[0];
  if (file === undefined) return;
  schedule.value = { name: file.name, bytes: base64Of(file) };
  study();
}

/** What is out in a period, and what is out now but back by then. */
function eventsOf({ outages }: Plan, period: PlanPeriod): GridEvent[] {
  const back = outages.filter(({ outNow, to }) => outNow && to !== null && to <= period.from);
  const out = period.outages.map((place) => outages[place]);
  return [...back, ...out].map(
    (one, k) =>
      ({
        type: eventType(one.kind, k < back.length ? 'restore' : 'outage'),
        [one.kind]: one.id,
      }) as GridEvent,
  );
}

const titlesOf = (plan: Plan, places: number[]) =>
  places.map((place) => plan.outages[place].title).join(' and ');

function PeriodDetails({ plan, period }: { plan: Plan; period: PlanPeriod }) {
  const { status, reasons, risks, riskCount } = period;
  const events = eventsOf(plan, period);
  return (
    <section class="plan-notes" aria-label="Chosen period" aria-live="polite">
      <div class="heading">
        <p>
          <strong class={status === 'safe' ? undefined : 'warning'}>
            {capital(VERDICTS[status])}
          </strong>
          <br />
          {spanText(period)}
        </p>
        <button disabled={events.length > limits.mapElements} onClick={() => openAsWhatIf(events)}>
          Open as what-if
        </button>
      </div>
      <p class="muted">Out: {titlesOf(plan, period.outages)}</p>
      <ul>
        {reasons.slice(0, risks.length > 0 ? -1 : undefined).map((reason) => (
          <li key={reason}>{capital(reason)}</li>
        ))}
        {risks.map(({ title, harm }, k) => (
          <li key={k}>
            <span class="muted">Contingency {title}:</span> {harm}
          </li>
        ))}
        {riskCount > risks.length && (
          <li class="muted">and {whole(riskCount - risks.length)} more</li>
        )}
      </ul>
    </section>
  );
}

function Answer({ plan }: { plan: PlanAnswer & { seq: number } }) {
  const { periods, conflicts, standing, warnings } = plan;
  const atRisk = periods.filter(({ reasons }) => reasons.length > 0);
  const place = chosen.value ?? Math.max(0, periods.indexOf(atRisk[0]));
  const caveat = planCaveat(plan);
  const rows = () => [
    ['From', 'To', 'Out', 'State', 'Unserved MW', 'Added risks', 'Reasons'],
    ...periods.map((one) => [
      one.from,
      one.to,
      titlesOf(plan, one.outages),
      VERDICTS[one.status],
      one.unservedMw,
      one.status === 'not-studied' ? null : one.riskCount,
      one.reasons.join('; '),
    ]),
  ];
  return (
    <>
      <div class="toolbar">
        <div role="status">
          {whole(atRisk.length)} of {plural(periods.length, 'period')} at risk,{' '}
          {plural(conflicts.length, 'conflict')}
          <Basis seq={plan.seq} />
          {caveat && <p class="warning">{caveat}</p>}
        </div>
        <ExportCsv name="outage plan" rows={rows} />
      </div>
      <div class="scroll">
        {periods.length > 0 && (
          <>
            <PlanTimeline plan={plan} chosen={place} onChoose={(k) => (chosen.value = k)} />
            <PeriodDetails plan={plan} period={periods[place]} />
          </>
        )}
        {conflicts.length > 0 && (
          <section class="plan-notes" aria-label="Conflicts">
            <strong>Safe alone, but not together</strong>
            <ul>
              {conflicts.map((conflict, k) => (
                <li key={k}>
                  {capital(titlesOf(plan, conflict.outages))}, {spanText(conflict)}
                  <p class="muted">{capital(conflict.reasons.join('; '))}</p>
                </li>
              ))}
            </ul>
          </section>
        )}
        <ul class="plan-notes muted">
          <li>
            Without the schedule: {plural(standing.violations, 'violation')}, and{' '}
            {plural(standing.risks, 'contingency that does', 'contingencies that do')} harm.
          </li>
          {warnings.map((warning, k) => (
            <li key={k}>{warning}</li>
          ))}
        </ul>
      </div>
    </>
  );
}

export function OutagePlan(): JSX.Element {
  const plan = request.answer.value;
  const restudy =
    <T,>(setting: { value: T }) =>
    (value: T) => {
      setting.value = value;
      study();
    };
  return (
    <>
      <div class="toolbar plan-tools">
        <label class="plan-file">
          {schedule.value?.name ?? 'Open a schedule…'}
          {/* Emptied on opening, so that a file that has been edited can be chosen again. */}
          <input
            type="file"
            aria-description="An outage schedule"
            onClick={(event) => (event.currentTarget.value = '')}
            onChange={onFile}
          />
        </label>
        <Choice
          label="Order of dates"
          value={dateOrder.value}
          options={[
            ['', 'Any dates'],
            ['dmy', 'Day first'],
            ['mdy', 'Month first'],
          ]}
          onChange={restudy(dateOrder)}
        />
        <Choice
          label="Zone of times without one"
          value={timeZone.value}
          options={ZONES.map((zone) => [zone, zone])}
          onChange={restudy(timeZone)}
        />
        <RunOrCancel of={request} label="Study again" onRun={study} disabled={!schedule.value} />
      </div>
      <Fault text={request.fault.value} />
      {plan ? (
        <Answer plan={plan} />
      ) : (
        <p class="empty">
          {request.running.value
            ? 'Working…'
            : 'Studies each period of a schedule with N-1. It takes a table of equipment, starts and ends, as CSV or xlsx, or a log of events.'}
        </p>
      )}
    </>
  );
}
