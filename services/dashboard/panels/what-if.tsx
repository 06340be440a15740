import type { JSX } from 'preact';
import { readSupposed, type Supposed } from '../../../libs/history/map/element-keys.js';
import type { WhatIf } from '../../../libs/history/schemas.js';
import type { Summary } from '../../../libs/alerts/schemas.js';
import { figure, keysOf, megawatts, percent, whole } from '../format.js';
import { nameOf } from '../map/names.js';
import { whatIf } from '../state/shown.js';
import { changes, mark } from '../state/view.js';
import { AsOf } from './as-of.js';
import { ExportCsv } from './export.js';
import { ElementLink, Icon, Pending, Severity } from './parts.js';

const LISTED = 30;

const ROWS: [string, (summary: Summary) => string][] = [
  ['Islands', (s) => whole(s.islands)],
  ['Unserved', (s) => megawatts(s.unservedMw)],
  ['Pairs lost', (s) => percent(s.connectivityLoss)],
  ['Elements out', (s) => whole(s.outages)],
];

function wordFor({ kind, action, quantity, value }: Supposed): string {
  if (quantity === 'vm') return `at ${value!.toFixed(3)} p.u.`;
  if (quantity) return `at ${figure(value!)} ${/mvar/i.test(quantity) ? 'Mvar' : 'MW'}`;
  if (kind === 'switch') return action === 'outage' ? 'open' : 'closed';
  return action === 'outage' ? 'out' : 'in';
}

const share = (value: number | null) => (value === null ? '–' : percent(value));

function tableOf({ before, after, flows }: WhatIf): string[][] {
  return [
    ['Measure', 'Before', 'After'],
    ...ROWS.map(([label, show]) => [label, show(before), show(after)]),
    ...(flows?.loading ?? []).map((line) => [
      `${nameOf(`line:${line.id}`)} loading`,
      share(line.before),
      share(line.after),
    ]),
  ];
}

function WhatIfResult({
  result: { before, after, alerts, exposures = [], flows },
}: {
  result: WhatIf;
}) {
  const raised = [...alerts, ...(flows?.alerts ?? []), ...exposures];
  return (
    <>
      <table aria-label="Before and after">
        <thead>
          <tr>
            <th>Measure</th>
            <th>Before</th>
            <th>After</th>
          </tr>
        </thead>
        <tbody>
          {ROWS.map(([label, show]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{show(before)}</td>
              <td class={show(before) === show(after) ? undefined : 'changed'}>{show(after)}</td>
            </tr>
          ))}
          {flows && flows.loading.length > 0 && (
            <tr>
              <th class="muted" colSpan={3} scope="rowgroup">
                Loadings that change most
              </th>
            </tr>
          )}
          {flows?.loading.map(({ id, before, after }) => (
            <tr key={id}>
              <th scope="row">
                <ElementLink to={`line:${id}`} label={nameOf(`line:${id}`)} />
              </th>
              <td>{share(before)}</td>
              <td class="changed">{share(after)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {!flows && <p class="warning">Flows are not monitored here.</p>}
      <AsOf seq={before.seq} />
      <h3>Alerts that would follow</h3>
      {raised.length === 0 && <p class="muted">None.</p>}
      <ul class="findings">
        {raised.slice(0, LISTED).map((finding, row) => (
          <li key={row}>
            <button class="quiet" onClick={() => mark(keysOf(finding))}>
              <Severity level={finding.severity} cleared={finding.state === 'cleared'} />
              <span>
                {finding.state === 'cleared' && <span class="chip">clears</span>} {finding.message}
              </span>
            </button>
          </li>
        ))}
        {raised.length > LISTED && <li class="muted">and {whole(raised.length - LISTED)} more</li>}
      </ul>
    </>
  );
}

export function WhatIfPanel(): JSX.Element {
  const supposed = (changes.value ?? []).map(readSupposed);
  const result = whatIf.answer.value;
  return (
    <section aria-label="What-if" aria-busy={whatIf.waiting.value}>
      <div class="heading">
        <h2>Supposing</h2>
        {supposed.length > 0 && result && <ExportCsv name="what-if" rows={() => tableOf(result)} />}
        {supposed.length > 0 && <button onClick={() => (changes.value = [])}>Start over</button>}
      </div>
      {supposed.length === 0 && (
        <p class="muted">
          Nothing yet. Click a line or a bus on the map or a switch in a diagram, or search for an
          element.
        </p>
      )}
      <ul>
        {supposed.map((change, row) => {
          const key = `${change.kind}:${change.id}`;
          return (
            <li key={row} class="supposed">
              <span>
                <ElementLink to={key} label={nameOf(key)} /> {wordFor(change)}
              </span>
              <button
                class="quiet"
                aria-label={`Take back ${nameOf(key)}`}
                onClick={() => (changes.value = changes.value!.toSpliced(row, 1))}
              >
                <Icon name="close" />
              </button>
            </li>
          );
        })}
      </ul>
      {supposed.length > 0 && (result ? <WhatIfResult result={result} /> : <Pending of={whatIf} />)}
    </section>
  );
}
