// One alert for each limit that a contingency would newly break, however many would, and one for
// each kind of risk that the grid runs in its normal state.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import type { StudyFindings } from '../../study.js';
import type { Solved } from './job.js';
import { KnownRisks } from './known-risks.js';
import type { Margins } from './model.js';
import { causesAt, isDrift, type Changes } from './recent-changes.js';
import * as words from './risk-words.js';
import { isVoltage, risksOf, type Risk } from './risks.js';
import { Shortlist, type Ranked } from './shortlist.js';

/** The few alerts of known risks always make the list. */
const KNOWN_SEVERITY = 1e9;
/** Places that a round leaves for the quick pass to fill. */
const QUICK_PLACES = 10;

type RankedRisk = Ranked & { risk: Risk };

export class RiskAlerts {
  readonly known = new KnownRisks();
  /** The risks that have alerts of their own. */
  standing = new Map<string, Risk>();
  /** How many alerts the last round would need. */
  total = 0;
  private readonly shortlist = new Shortlist();
  /** The keys of `standing`, and of the alerts that are held for want of a power flow. */
  private readonly alerted = new Set<string>();
  private found = new Set<string>();
  /** What the quick pass has raised, with its seq, until a round has reached that. */
  private readonly early = new Map<string, { seq: number; risk: Risk }>();

  constructor(private readonly grid: Grid) {}

  /** `fading` is what lies just inside its limit. */
  ofRound(
    seq: number,
    { solved, fading }: { solved: Solved; fading: Solved },
    changes: Changes,
    { margins, leavesRoom }: { margins: Margins; leavesRoom: boolean },
  ): Omit<StudyFindings, 'status'> {
    const { shortlist, early } = this;
    const drift = isDrift(changes);
    const places = { ...fading.places, ...solved.places };
    const risks = risksOf(solved.outcomes);
    const found = new Set(risks.keys());
    for (const [key, risk] of risksOf(fading.outcomes)) {
      // What switching nearby has ended is no chatter.
      const causes = causesAt(this.grid, changes, words.busesOf(risk.harms[0], places));
      if (!risks.has(key) && causes.length === 0) risks.set(key, risk);
    }
    const ranked = this.rank(risks, changes, { places, margins, whole: true, drift });
    for (const [key, raised] of early) if (raised.seq <= seq) early.delete(key);
    const room = limits.flowNotices - (leavesRoom ? QUICK_PLACES : 0);
    const findings = shortlist.choose(ranked, room, solved.unsolved, (rest) =>
      words.furtherRisks(rest, drift),
    );
    const own = ranked.filter(({ key }) => shortlist.listed.has(key) && !words.isKnownKey(key));
    this.standing = new Map(own.map(({ key, risk }) => [key, risk]));
    for (const [key, { risk }] of early) {
      this.standing.set(key, risk);
      shortlist.listed.add(key);
    }
    const ended = this.eased(findings.notices);
    if (solved.unsolved.length === 0) this.alerted.clear();
    for (const key of this.standing.keys()) this.alerted.add(key);
    this.found = found;
    this.total = ranked.filter((finding) => !finding.fading).length;
    return { ...findings, ended };
  }

  /** The risks that are new, or worse than their alerts say. Only a whole round can tell that one has eased. */
  ofQuickPass(seq: number, solved: Solved, changes: Changes, margins: Margins): AlertCandidate[] {
    const { shortlist, standing } = this;
    const telling = { places: solved.places, margins, whole: false, drift: isDrift(changes) };
    const notices: AlertCandidate[] = [];
    for (const finding of this.rank(risksOf(solved.outcomes), changes, telling)) {
      const { key, risk } = finding;
      const [[now], stood] = [risk.harms, standing.get(key)?.harms[0]];
      const isNews = stood
        ? now.severity > stood.severity &&
          Math.abs(now.value - stood.value) > words.deadbandOf(now, margins)
        : !this.found.has(key) && shortlist.listed.size < limits.flowNotices;
      if (!isNews || words.isKnownKey(key)) continue;
      notices.push(finding.words());
      shortlist.remember(notices.at(-1)!);
      standing.set(key, risk);
      this.alerted.add(key);
      this.early.set(key, { seq, risk });
    }
    return notices;
  }

  /** An alert that goes back among the known risks says so, where a mere cover would give no reason. */
  private eased(notices: AlertCandidate[]): NonNullable<StudyFindings['ended']> {
    const ended: StudyFindings['ended'] = {};
    for (const notice of notices.filter(({ key }) => words.isKnownKey(key))) {
      const hasEased = (key: string) => this.alerted.has(key);
      for (const key of notice.covers?.filter(hasEased) ?? [])
        ended[key] = { message: words.EASED, mergedInto: notice.key };
      notice.covers &&= notice.covers.filter((key) => !hasEased(key));
    }
    return ended;
  }

  /** The worst first. */
  private rank(risks: Map<string, Risk>, changes: Changes, telling: words.Telling): RankedRisk[] {
    const { shortlist, found } = this;
    const ranked = new Map<string, RankedRisk>();
    const add = (risk: Risk, severity: number): RankedRisk => {
      const { key } = risk;
      const describe = () => {
        const candidate = words.riskCandidate(risk, telling);
        if (found.has(key) || words.isKnownKey(key)) return candidate;
        const buses = [...candidate.figures.buses!, ...risk.harms[0].outcome.at];
        candidate.figures.causes = causesAt(this.grid, changes, buses);
        return candidate;
      };
      const fading = risk.harms.at(0)?.breach?.within === true;
      return ranked
        .set(key, { key, risk, severity, fading, covers: [], words: describe })
        .get(key)!;
    };
    /** A sag takes many buses with it. By kind and contingency, the alert that stands for them. */
    const sags = new Map<string, RankedRisk>();
    const sagOf = (risk: Risk, place: number) =>
      `${risk.kind} ${risk.harms[place].outcome.contingency.id}`;
    const rankOf = ({ key, harms }: Risk) => shortlist.rank({ key, severity: harms[0].severity });
    for (const risk of [...risks.values()].sort((a, b) => rankOf(b) - rankOf(a))) {
      const { key, kind, harms } = risk;
      const fading = harms[0].breach?.within === true;
      let heir = isVoltage(risk) && !fading ? sags.get(sagOf(risk, 0)) : undefined;
      if (!fading && this.known.covers(risk, shortlist.listed.has(key))) {
        const known = words.knownKey(risk);
        heir = ranked.get(known) ?? add({ key: known, kind, harms: [] }, KNOWN_SEVERITY);
        for (const harm of harms) heir.risk.harms.push(harm);
      }
      const own = heir ?? add(risk, harms[0].severity);
      if (heir) heir.covers.push(key);
      else if (isVoltage(risk) && !fading) harms.forEach((_, k) => sags.set(sagOf(risk, k), own));
      // Without a solution, nothing is known of the limits that the contingency used to break.
      if (kind === 'unsolved') own.covers.push(harms[0].outcome.contingency.id);
    }
    for (const { key, risk } of ranked.values()) {
      if (words.isKnownKey(key)) risk.harms.sort((a, b) => b.severity - a.severity);
    }
    return [...ranked.values()];
  }
}
