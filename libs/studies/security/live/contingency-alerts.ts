// One alert for each limit that a further outage would newly break, however many outages would,
// and one for each kind of risk that the grid runs in its normal state.
import { NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { Bounds } from '../../../powerflow/violations.js';
import type { KnownRisks } from './known-risks.js';
import { isKnownKey, knownKey, riskCandidate } from './risk-words.js';
import type { Finding, Item, Risk } from './risks.js';
import { deadbandOf } from './thresholds.js';
import { Shortlist, type Ranked } from './wording.js';

interface Posted extends Ranked {
  /** The item in its message. */
  headline: Item;
  outages: number;
  /** Its count is from a whole pass. */
  whole: boolean;
}

/** The few alerts of known risks always make the list. */
const KNOWN_SEVERITY = 1e9;
/** The share by which a count or a shortfall must change to be restated. */
const RESTATED_SHARE = 0.1;

export class ContingencyAlerts {
  private posted = new Map<string, Posted>();
  private readonly shortlist = new Shortlist();

  constructor(
    private readonly grid: Grid,
    private readonly known: KnownRisks,
  ) {}

  /** The lines whose outages the alerts quote. */
  headlines(): Set<string> {
    return new Set(Array.from(this.posted.values(), ({ headline }) => headline.finding.line));
  }

  /** A stale finding can keep an alert standing until it is checked, but never raises or restates one. */
  list(findings: Iterable<Finding>, bounds: Bounds, whole: boolean): ListedRisks {
    const posted = new Map<string, Posted>();
    const staleSeqs = new Map<string, number>();
    for (const [key, items] of this.group(findings)) {
      items.sort((a, b) => b.risk.severity - a.risk.severity);
      const stood = this.posted.get(key);
      const next = this.decide(key, items, stood, bounds, whole);
      if (next === undefined) continue;
      posted.set(key, next);
      const { finding } = items.find((item) => isSame(item, next.headline)) ?? items[0];
      if (finding.island.retired) staleSeqs.set(key, finding.seq);
    }
    this.posted = posted;
    const candidates = this.shortlist.choose(posted.values());
    const stale = candidates.flatMap(({ key }) => {
      const seq = staleSeqs.get(key);
      return seq === undefined ? [] : [{ key, seq }];
    });
    return { notices: candidates, total: posted.size, stale };
  }

  private decide(
    key: string,
    items: Item[],
    stood: Posted | undefined,
    bounds: Bounds,
    whole: boolean,
  ) {
    const current = items.filter(({ finding, risk }) => !finding.island.retired && !risk.fading);
    if (current.length === 0) return stood;
    const outages = new Set(current.map(({ finding }) => finding)).size;
    const [headline] = current;
    const quoted = stood && items.find((item) => isSame(item, stood.headline));
    if (stood && quoted) {
      const isNear = ({ risk }: Item) => isWithinDeadband(risk, stood.headline.risk, bounds);
      const outdone = headline.risk.severity > stood.headline.risk.severity && !isNear(headline);
      const slack = stood.whole ? RESTATED_SHARE * outages : 0;
      const miscounts = whole && Math.abs(outages - stood.outages) > slack;
      const holds = quoted.finding.island.retired || isNear(quoted);
      if (holds && !outdone && !miscounts) return { ...stood, whole: stood.whole || whole };
    }
    const candidate = riskCandidate(this.grid, key, current, outages, whole);
    const severity = isKnownKey(key) ? KNOWN_SEVERITY : headline.risk.severity;
    return { candidate, severity, headline, outages, whole };
  }

  private group(findings: Iterable<Finding>): Map<string, Item[]> {
    const groups = new Map<string, Item[]>();
    const add = (key: string, item: Item) => groups.get(key)?.push(item) ?? groups.set(key, [item]);
    for (const finding of findings) {
      // A sag takes many buses with it. One stands for them: the worst, or one that has an alert.
      const voltages: Partial<Record<string, Risk>> = {};
      for (const risk of finding.risks) {
        if (finding.island.retired && !this.isLive(risk)) continue;
        const reported = this.posted.has(risk.key);
        if (this.known.covers(risk, reported)) add(knownKey(risk), { finding, risk });
        else if (reported || (risk.kind !== 'low' && risk.kind !== 'high')) {
          add(risk.key, { finding, risk });
          if (!risk.fading) voltages[`${risk.kind} reported`] = risk;
        } else if (!risk.fading) voltages[risk.kind] ??= risk;
      }
      for (const kind of ['low', 'high']) {
        const risk = voltages[kind];
        if (risk && !voltages[`${kind} reported`]) add(risk.key, { finding, risk });
      }
    }
    return groups;
  }

  private isLive({ kind, id }: Risk): boolean {
    const table = kind === 'low' || kind === 'high' ? this.grid.buses : this.grid.lines;
    const slot = table.find(id);
    return slot !== NONE && table.inService(slot);
  }
}

export interface ListedRisks {
  notices: AlertCandidate[];
  total: number;
  /** Alerts that await their check since a change, with the state that each describes. */
  stale: { key: string; seq: number }[];
}

const isSame = (a: Item, b: Item) => a.finding.line === b.finding.line && a.risk.key === b.risk.key;

function isWithinDeadband(a: Risk, b: Risk, bounds: Bounds): boolean {
  if (a.kind !== b.kind) return false;
  const deadband =
    a.kind === 'unsolved' || a.kind === 'shortfall'
      ? RESTATED_SHARE * b.value
      : deadbandOf(bounds, a.kind);
  return Math.abs(a.value - b.value) <= deadband;
}
