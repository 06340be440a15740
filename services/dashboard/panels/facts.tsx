// An element's figures in the inspector.
import type { JSX } from 'preact';
import type { Named } from '../../../libs/history/map/schemas.js';
import { figure, megawatts, percent, whole } from '../format.js';
import { flow, report } from '../map/scores.js';
import { studies } from '../state/studies.js';
import { AsOf } from './as-of.js';
import { Pending } from './parts.js';

export type Fact = [label: string, value: string | false | undefined];

type Figure = number | null | undefined;

const shown = (value: Figure, show: (value: number) => string) =>
  typeof value === 'number' && show(value);

export function Facts({ facts }: { facts: Fact[] }): JSX.Element {
  return (
    <dl>
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

function flowFacts({ kind, id, inService }: Named): Fact[] {
  const { lines, buses, generators, unsolved } = flow.answer.value!;
  const none = !inService ? 'none' : unsolved > 0 ? 'no solution' : 'not solved';
  if (kind === 'generator') return [['Output', shown(generators.get(id)?.mw, megawatts) || none]];
  if (kind === 'bus')
    return [['Voltage', shown(buses.get(id)?.vm, (vm) => `${vm.toFixed(3)} p.u.`) || none]];
  const line = lines.get(id);
  const carried = shown(line?.fromMw, megawatts);
  return [
    ['Flow', carried || none],
    ['Loading', carried && (shown(line?.loading, percent) || 'not monitored: no rating')],
  ];
}

function structureFacts({ kind, id }: Named): Fact[] {
  const { lines, buses } = report.answer.value!;
  if (kind === 'line') return [['Pairs lost if out', shown(lines.get(id)?.lossPairs, whole)]];
  const bus = buses.get(id);
  return [
    ['Neighbours', shown(bus?.degree, whole)],
    ['Betweenness', shown(bus?.betweenness, figure)],
    ['PageRank', shown(bus?.timesMeanRank, (rank) => `${figure(rank)} × mean`)],
    ['Pairs lost if out', shown(bus?.lossPairs, whole)],
  ];
}

/** The two studies answer at their own pace, so each says which event it describes. */
export function Studied({ element }: { element: Named }): JSX.Element | null {
  const { kind } = element;
  if (kind === 'load' || kind === 'switch') return null;
  const [solution, scores] = [flow.answer.value, report.answer.value];
  const live = studies.answer.value?.find(({ study }) => study === 'flow');
  const isMonitored = live?.state !== 'not-monitored';
  return (
    <>
      <h3>
        Power flow <AsOf seq={solution?.seq} />
      </h3>
      {solution ? (
        <Facts facts={flowFacts(element)} />
      ) : isMonitored ? (
        <Pending of={flow} />
      ) : (
        <p class="muted">Not monitored.</p>
      )}
      {kind !== 'generator' && (
        <>
          <h3>
            Structure <AsOf seq={scores?.seq} />
          </h3>
          {scores ? <Facts facts={structureFacts(element)} /> : <Pending of={report} />}
        </>
      )}
    </>
  );
}
