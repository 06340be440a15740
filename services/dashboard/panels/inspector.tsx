import type { JSX } from 'preact';
import { eventType, type Action } from '../../../libs/grid/change.js';
import type { ElementDetails } from '../../../libs/history/map/schemas.js';
import { capital, clock, elementName, figure, plural } from '../format.js';
import { diagramOf } from '../diagram/shown.js';
import { endsOf } from '../map/names.js';
import { element } from '../state/shown.js';
import { at, changes, flip, selected } from '../state/view.js';
import { Facts, Studied, type Fact } from './facts.js';
import { ElementNotes } from './notes.js';
import { ElementLink, Icon, Pending } from './parts.js';
import { ElementPoints } from './points.js';

const ATTRIBUTES: Record<string, [label: string, unit?: string] | undefined> = {
  kv: ['Base voltage', 'kV'],
  loadMw: ['Load', 'MW'],
  loadMvar: ['Reactive load', 'Mvar'],
  area: ['Area'],
  ratingMva: ['Rating', 'MVA'],
  lengthKm: ['Length', 'km'],
  mw: ['Set output', 'MW'],
  mvar: ['Reactive power', 'Mvar'],
  maxMw: ['Capacity', 'MW'],
};

function statusOf({ kind, inService, normallyInService, switchedOff }: ElementDetails): string {
  if (switchedOff) return switchedOff === 'now' ? 'Out: switched off' : 'Normally switched off';
  if (kind === 'switch' && inService) return normallyInService ? 'Closed' : 'Closed, normally open';
  if (kind === 'switch' && normallyInService) return 'Open, normally closed';
  if (inService) return normallyInService ? 'In service' : 'In service, normally out';
  return normallyInService ? 'Out of service' : 'Normally open';
}

function Details({ details }: { details: ElementDetails }) {
  const { kind, id, buses, inService, attributes, attached, supply, history } = details;
  const { state, title, place } = details;
  const isOut = (!inService && details.normallyInService) || details.switchedOff === 'now';
  const [off, on] = kind === 'switch' ? ['open', 'closed'] : ['out', 'in'];
  const main = Object.entries(attributes).flatMap(([name, value]): Fact[] => {
    if (!Object.hasOwn(ATTRIBUTES, name) || typeof value !== 'number') return [];
    const [label, unit = ''] = ATTRIBUTES[name]!;
    return [[kind === 'load' && name === 'mw' ? 'Demand' : label, `${figure(value)} ${unit}`]];
  });
  return (
    <>
      {endsOf(`${kind}:${id}`) && <p class="name">{endsOf(`${kind}:${id}`)}</p>}
      {(place ?? details.name) && <p class="name">{title ? place : details.name}</p>}
      <p class="status">
        <span class={isOut ? 'chip critical' : 'chip'}>{statusOf(details)}</span>
        {state === 'dark' && <span class="chip critical">No supply</span>}
        {state === 'cut-off' && <span class="chip warning">Cut off</span>}
      </p>
      <p class="entry">
        {!details.switchedOff && (
          <button onClick={() => flip(`${kind}:${id}`, inService)}>
            What if {inService ? off : on}?
          </button>
        )}
        <button onClick={() => (diagramOf.value = `${kind}:${id}`)}>Diagram</button>
      </p>
      {buses.length > 0 && title === undefined && (
        <p class="path">
          {buses.map((bus, end) => (
            <ElementLink key={end} to={`bus:${bus}`} />
          ))}
        </p>
      )}
      <Facts facts={title ? [['Id', id], ...main] : main} />
      <ElementPoints />
      <ElementNotes key={id} element={`${kind}:${id}`} />
      <Studied element={details} />
      {supply && (
        <>
          <h3>
            Supply path{supply.lines.length > 0 && `, ${plural(supply.lines.length, 'line')}`}
          </h3>
          {supply.buses.length === 0 && <p class="critical">No path to a generator.</p>}
          {supply.buses.length === 1 && <p>It has a generator of its own.</p>}
          {supply.buses.length > 1 && title !== undefined && (
            <p class="path">
              {supply.lines.map((line) => (
                <ElementLink key={line} to={`line:${line}`} />
              ))}
            </p>
          )}
          {supply.buses.length > 1 && title === undefined && (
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
            <ElementLink
              to={`${other.kind}:${other.id}`}
              label={other.title && capital(other.title)}
            />{' '}
            <span class="muted">
              {other.kind === 'line' &&
                (other.title ? other.place : `to ${other.buses.find((bus) => bus !== id) ?? id}`)}
            </span>{' '}
            {!other.inService && (
              <span class={other.normallyInService ? 'chip critical' : 'chip'}>
                {other.normallyInService && other.kind !== 'switch' ? 'out' : 'open'}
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
            {capital(eventType(kind, action as Action).slice(kind.length + 1))}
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
  const key = selected.value!;
  const answer = element.answer.value;
  const details = answer && `${answer.kind}:${answer.id}` === key ? answer : undefined;
  return (
    <section class="inspector" aria-label="Inspector">
      <div class="heading">
        <h2>{details?.title ? capital(details.title) : elementName(key)}</h2>
        <button
          class="quiet"
          aria-label="Close the inspector"
          onClick={() => (selected.value = undefined)}
        >
          <Icon name="close" />
        </button>
      </div>
      {details ? <Details details={details} /> : <Pending of={element} />}
    </section>
  );
}
