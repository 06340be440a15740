import type { JSX } from 'preact';
import type { ElementDetails, Named } from '../../../libs/history/map/schemas.js';
import {
  capital,
  clock,
  elementName,
  figure,
  megawatts,
  percent,
  plural,
  whole,
} from '../format.js';
import { diagramOf } from '../diagram/shown.js';
import { picture } from '../map/picture.js';
import { flow, report } from '../map/scores.js';
import { element } from '../state/shown.js';
import { at, changes, flip, selected } from '../state/view.js';
import { ElementLink, Icon, Pending } from './parts.js';

type Fact = [label: string, value: string | false | undefined];

const ATTRIBUTES: Record<string, [label: string, unit?: string] | undefined> = {
  kv: ['Base voltage', 'kV'],
  loadMw: ['Load', 'MW'],
  loadMvar: ['Reactive load', 'Mvar'],
  area: ['Area'],
  ratingMva: ['Rating', 'MVA'],
  lengthKm: ['Length', 'km'],
  mw: ['Set output', 'MW'],
  maxMw: ['Capacity', 'MW'],
};

function statusOf({ inService, normallyInService }: Named): string {
  if (inService) return normallyInService ? 'In service' : 'In service, normally out';
  return normallyInService ? 'Out of service' : 'Normally open';
}

function studied({ kind, id }: Named): Fact[] {
  const [scores, solution] = [report.answer.value, flow.answer.value];
  const shown = (value: number | null | undefined, show: (value: number) => string) =>
    typeof value === 'number' && show(value);
  if (kind === 'generator') return [['Output', shown(solution?.generators.get(id)?.mw, megawatts)]];
  if (kind === 'line') {
    const line = solution?.lines.get(id);
    return [
      ['Flow', shown(line?.fromMw, megawatts)],
      ['Loading', shown(line?.loading, percent)],
      ['Pairs lost if out', shown(scores?.lines.get(id)?.lossPairs, whole)],
    ];
  }
  const bus = scores?.buses.get(id);
  return [
    ['Voltage', shown(solution?.buses.get(id)?.vm, (vm) => `${vm.toFixed(3)} p.u.`)],
    ['Neighbours', shown(bus?.degree, whole)],
    ['Betweenness', shown(bus?.betweenness, figure)],
    ['PageRank', shown(bus?.timesMeanRank, (rank) => `${figure(rank)} × mean`)],
    ['Pairs lost if out', shown(bus?.lossPairs, whole)],
  ];
}

function Facts({ facts }: { facts: Fact[] }) {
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

function Details({ details }: { details: ElementDetails }) {
  const { kind, id, buses, inService, attributes, attached, supply, history } = details;
  const state = kind === 'bus' ? picture.value?.buses.get(id)?.state : undefined;
  const main = Object.entries(attributes).flatMap(([name, value]): Fact[] => {
    if (!Object.hasOwn(ATTRIBUTES, name) || typeof value !== 'number') return [];
    const [label, unit = ''] = ATTRIBUTES[name]!;
    return [[label, `${figure(value)} ${unit}`]];
  });
  const studySeq = report.answer.value?.seq;
  return (
    <>
      {details.name && <p class="name">{details.name}</p>}
      <p class="status">
        <span class={!inService && details.normallyInService ? 'chip critical' : 'chip'}>
          {statusOf(details)}
        </span>
        {state === 'dark' && <span class="chip critical">No supply</span>}
        {state === 'cut-off' && <span class="chip warning">Cut off</span>}
        <button onClick={() => flip(`${kind}:${id}`, inService)}>
          What if {inService ? 'out' : 'in'}?
        </button>
        <button onClick={() => (diagramOf.value = `${kind}:${id}`)}>Diagram</button>
      </p>
      {buses.length > 0 && (
        <p class="path">
          {buses.map((bus, end) => (
            <ElementLink key={end} to={`bus:${bus}`} />
          ))}
        </p>
      )}
      <Facts facts={main} />
      <h3>Studies{studySeq !== undefined && ` at event ${whole(studySeq)}`}</h3>
      {studySeq === undefined && <Pending of={report} />}
      <Facts facts={studied(details)} />
      {supply && (
        <>
          <h3>
            Supply path{supply.lines.length > 0 && `, ${plural(supply.lines.length, 'line')}`}
          </h3>
          {supply.buses.length === 0 && <p class="critical">No path to a generator.</p>}
          {supply.buses.length === 1 && <p>It has a generator of its own.</p>}
          {supply.buses.length > 1 && (
            <p class="path">
              {supply.buses.map((bus) => (
                <ElementLink key={bus} to={`bus:${bus}`} label={bus} />
              ))}
            </p>
          )}
        </>
      )}
      {attached.length > 0 && <h3>Attached</h3>}
      <ul>
        {attached.map((other) => (
          <li key={`${other.kind}:${other.id}`}>
            <ElementLink to={`${other.kind}:${other.id}`} />{' '}
            <span class="muted">
              {other.kind === 'line' && `to ${other.buses.find((bus) => bus !== id) ?? id}`}
            </span>{' '}
            {!other.inService && (
              <span class={other.normallyInService ? 'chip critical' : 'chip'}>
                {other.normallyInService ? 'out' : 'open'}
              </span>
            )}
          </li>
        ))}
      </ul>
      <h3>History</h3>
      {history.length === 0 && <p class="muted">No recent changes.</p>}
      <ul>
        {history.map(({ seq, time, action, cause }, row) => (
          <li key={row}>
            <button
              class="link"
              title={`Look back at event ${seq}`}
              onClick={() => ([at.value, changes.value] = [seq, undefined])}
            >
              {clock(time)}
            </button>{' '}
            {capital(action)}
            {cause && `: ${cause}`}
          </li>
        ))}
      </ul>
      <details>
        <summary>All attributes</summary>
        <Facts
          facts={Object.entries(attributes).map(([name, value]) => [
            name,
            typeof value === 'string' ? value : JSON.stringify(value),
          ])}
        />
      </details>
    </>
  );
}

export function Inspector(): JSX.Element {
  const details = element.answer.value;
  const key = selected.value!;
  return (
    <section class="inspector" aria-label="Inspector">
      <div class="heading">
        <h2>{elementName(key)}</h2>
        <button
          class="quiet"
          aria-label="Close the inspector"
          onClick={() => (selected.value = undefined)}
        >
          <Icon name="close" />
        </button>
      </div>
      {details && `${details.kind}:${details.id}` === key ? (
        <Details details={details} />
      ) : (
        <Pending of={element} />
      )}
    </section>
  );
}
