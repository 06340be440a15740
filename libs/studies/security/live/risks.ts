// A round's outcomes, gathered by the limit that they break.
import { violationSeverity } from '../../../powerflow/violations.js';
import type { Breach, Outcome } from './job.js';

/** What one contingency does to one limit. */
export interface Harm {
  outcome: Outcome;
  /** A loading, a voltage, or the megawatts lacking. */
  value: number;
  severity: number;
  breach?: Breach;
}

export interface Risk {
  /** The kind and the id. */
  key: string;
  kind: Breach['kind'] | 'unsolved' | 'shortfall';
  /** The worst first. */
  harms: Harm[];
}

const UNSOLVED_SEVERITY = 10;
const SHORTFALL_SEVERITY = 0.1;

export const isVoltage = ({ kind }: { kind: string }): boolean => kind === 'low' || kind === 'high';

export function* harmsOf(outcome: Outcome): Generator<[Risk['kind'], string, Harm]> {
  const { contingency, diverged, lackingMw, breaches } = outcome;
  // A line goes by its bare id, as in the keys of stored alerts.
  const own = contingency.id.replace(/^line:/, '');
  if (diverged) yield ['unsolved', own, { outcome, value: 0, severity: UNSOLVED_SEVERITY }];
  else if (lackingMw > 0) {
    yield ['shortfall', own, { outcome, value: lackingMw, severity: SHORTFALL_SEVERITY }];
  }
  for (const breach of breaches) {
    const { kind, id, value, limit } = breach;
    const size = violationSeverity({ kind: kind === 'overload' ? kind : 'voltage', value, limit });
    yield [kind, id, { outcome, value, severity: breach.within ? -size : size, breach }];
  }
}

/** Switching renames electrical buses, so a voltage risk is that of their switchyard. */
export const riskKey = ({ kind, id, switchyard = id }: Breach): string => `${kind}:${switchyard}`;

export function risksOf(outcomes: Outcome[]): Map<string, Risk> {
  const risks = new Map<string, Risk>();
  for (const outcome of outcomes) {
    for (const [kind, id, harm] of harmsOf(outcome)) {
      const key = harm.breach ? riskKey(harm.breach) : `${kind}:${id}`;
      if (!risks.get(key)?.harms.push(harm)) risks.set(key, { key, kind, harms: [harm] });
    }
  }
  for (const { harms } of risks.values()) harms.sort((a, b) => b.severity - a.severity);
  return risks;
}
