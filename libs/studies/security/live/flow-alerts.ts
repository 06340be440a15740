// The alerts of a partition's power flow. One goes on for as long as it shares a member with its past.
import type { AlertCandidate } from '../../../alerts/study-result.js';
import { NONE } from '../../../graph/arrays/lists.js';
import type { Grid } from '../../../grid/grid.js';
import { limits } from '../../../grid/limits.js';
import { nameElement } from '../../../grid/names.js';
import { counted } from '../../../grid/prose.js';
import { viewOf } from '../../../topology/bus-branch/bus-branch.js';
import type { StudyFindings } from '../../study.js';
import { absenceOf } from './endings.js';
import type { FlowFinding } from './flow-findings.js';
import { causesAt, isDrift, type Changes } from './recent-changes.js';
import { countWithin, OVERFLOW_KEY, Shortlist, type Ranked } from './shortlist.js';
import { capitalised } from './wording.js';

function furtherFindings(rest: Ranked[], drift: boolean): AlertCandidate {
  const { figures } = rest[0].words();
  return {
    key: OVERFLOW_KEY,
    message: `The power flow shows ${counted(rest.length, 'more violation')} beyond those with alerts of their own. GET /api/v1/powerflow lists them all`,
    clearedMessage: 'Every violation in the power flow has an alert of its own again',
    figures: { ...figures, causes: [] },
    gauge: { subjects: [OVERFLOW_KEY], figures: [countWithin(rest.length, 0, drift)] },
  };
}

export class FlowAlerts {
  private readonly shortlist = new Shortlist();
  /** By kind and member, the key that it last came under. */
  private keyOf = new Map<string, string>();
  /** By key: the line or bus that its alert was last about. */
  private subjects = new Map<string, [kind: 'line' | 'bus', id: string]>();

  constructor(
    private readonly grid: Grid,
    private readonly isEnergised: (bus: number) => boolean,
  ) {}

  list(
    findings: FlowFinding[],
    unsolved: string[],
    changes: Changes,
  ): Omit<StudyFindings, 'status'> {
    const { grid, shortlist, subjects: formerSubjects } = this;
    const former = this.formerKeys();
    const subjects = (this.subjects = new Map());
    const { source } = viewOf(grid);
    const keyOf = (this.keyOf = new Map<string, string>());
    const taken = new Set<string>();
    const ranked = findings
      .toSorted((a, b) => b.severity - a.severity)
      .map((finding): Ranked => {
        const { kind, members, severity } = finding;
        const names = members.map((id) => `${kind}:${id}`);
        const count = members.length - finding.fading.length;
        const earlier = [...new Set(names.flatMap((name) => former.get(name) ?? []))];
        const free = earlier.filter((one) => !taken.has(one));
        let key = free.find((one) => shortlist.listed.has(one)) ?? free.at(0) ?? names[0];
        while (taken.has(key)) key += '+';
        taken.add(key);
        subjects.set(key, [kind === 'overload' ? 'line' : 'bus', members[0]]);
        names.forEach((name, place) => (place < count || former.has(name)) && keyOf.set(name, key));
        const words = (): AlertCandidate => {
          const candidate = { key, ...finding.words(Math.max(1, count)) };
          if (count === 0) return { ...candidate, keeps: 'standing' };
          if (earlier.length > 0) return candidate;
          candidate.figures.causes = causesAt(source, changes, candidate.figures.buses!);
          return candidate;
        };
        // An island's shortfall goes on as its failure to solve.
        const covered = kind === 'unsolved' ? [`shortfall:${members[0]}`] : [];
        const covers = [...new Set([...earlier, ...names.slice(0, count), ...covered])];
        return {
          key,
          severity,
          fading: count === 0,
          covers: covers.filter((one) => one !== key),
          words,
        };
      });
    const ended = [...shortlist.listed].flatMap((key) => {
      const subject = taken.has(key) ? undefined : formerSubjects.get(key);
      const reason = subject && this.whyEnded(...subject);
      return reason === undefined ? [] : [[key, { message: capitalised(reason) }] as const];
    });
    const count = (rest: Ranked[]) => furtherFindings(rest, isDrift(changes));
    const chosen = shortlist.choose(ranked, limits.flowNotices, unsolved, count);
    return { ...chosen, ended: Object.fromEntries(ended) };
  }

  /** As `keyOf`, with each bus under the id of the electrical bus that it is now part of. */
  private formerKeys(): Map<string, string[]> {
    const keys = new Map<string, string[]>();
    for (const [name, key] of this.keyOf) {
      const [, kind, id] = /^(.*?):(.*)$/s.exec(name)!;
      const bus = kind === 'overload' ? NONE : this.busOf(id);
      const now = bus === NONE ? name : `${kind}:${this.grid.buses.id(bus)}`;
      keys.set(now, [...(keys.get(now) ?? []), key]);
    }
    return keys;
  }

  private busOf(id: string): number {
    const view = viewOf(this.grid);
    const node = view.source.buses.find(id);
    return node === NONE ? NONE : view.busOf(node);
  }

  /** Undefined if it is still live, and so back within its limit. */
  private whyEnded(kind: 'line' | 'bus', id: string): string | undefined {
    const { grid } = this;
    const absence = absenceOf(grid, kind, id);
    if (absence !== undefined) return absence;
    const bus = kind === 'line' ? grid.lines.bus(grid.lines.find(id)) : this.busOf(id);
    if (bus !== NONE && this.isEnergised(bus)) return undefined;
    const { source } = viewOf(grid);
    return `${nameElement(source, kind, source.table(kind).find(id))} is no longer energised`;
  }
}
