import { elementOf } from '../../alerts/cause.js';
import type { Alert } from '../../alerts/schemas.js';
import type { Doubt, DoubtNews } from '../../events/telemetry/schemas.js';
import { limits } from '../../grid/limits.js';
import type { ChangedEntries, CheckpointEntries } from '../../log/ports.js';
import { SavedMap } from '../saved-map.js';

type Marks = Pick<Alert, 'doubtful' | 'doubtfulCount'>;

const keysOf = ({ kind, element, buses }: Doubt) => [
  `${kind} ${element}`,
  ...buses.map((bus) => `bus ${bus}`),
];

/** The doubtful points, as the alerter knows them, and the alerts that rest on each. */
export class Doubts {
  private readonly doubts: SavedMap<Doubt>;
  /** Points, by the kind and id of each element that they bear on. */
  private readonly bearing = new Map<string, Set<string>>();

  constructor(entries: CheckpointEntries) {
    this.doubts = new SavedMap('doubt', entries);
    for (const doubt of this.doubts.values()) this.enter(doubt);
  }

  take(news: DoubtNews[]): void {
    for (const item of news) {
      const point = typeof item === 'string' ? item : item.point;
      const before = this.doubts.get(point);
      for (const key of before ? keysOf(before) : []) {
        const points = this.bearing.get(key);
        if (points?.delete(point) && points.size === 0) this.bearing.delete(key);
      }
      this.doubts.delete(point);
      if (typeof item === 'string') continue;
      this.doubts.set(point, item);
      this.enter(item);
    }
  }

  /** The alert with its doubtful points; the same object if it has them already. */
  mark(alert: Alert): Alert {
    if (this.doubts.size === 0 && alert.doubtful === undefined) return alert;
    const marks = this.marksOf(alert);
    const same =
      marks.doubtfulCount === alert.doubtfulCount &&
      JSON.stringify(marks.doubtful) === JSON.stringify(alert.doubtful);
    return same ? alert : { ...alert, ...marks };
  }

  save(changed: ChangedEntries): void {
    this.doubts.save(changed);
  }

  private marksOf(alert: Alert): Marks {
    const { kind, buses, busCount, lines = [], loads = [], contingencies = [] } = alert;
    const named = (kind: string, ids: string[]) => ids.map((id) => `${kind} ${id}`);
    const keys = [
      ...named('bus', [...buses, ...contingencies.flatMap((each) => each.buses)]),
      ...named('line', [...lines, ...contingencies.flatMap((each) => each.lines)]),
      ...named('line', alert.restoration?.map(({ line }) => line) ?? []),
      ...named('switch', alert.switchRestoration?.map((tie) => tie.switch) ?? []),
      ...named('load', loads),
      ...alert.causes.map((cause) => elementOf(cause).join(' ')),
    ];
    const near = new Set(keys.flatMap((key) => [...(this.bearing.get(key) ?? [])]));
    // Of an island too large to list, any point may be part.
    const isPartial = busCount > buses.length && (kind === 'islanding' || kind === 'supply-loss');
    const far = isPartial ? [...this.doubts.keys()].filter((point) => !near.has(point)) : [];
    const doubts = [...[...near].sort(), ...far.sort()]
      .map((point) => this.doubts.get(point)!)
      .filter(({ quantity }) => quantity === 'status' || kind !== 'connectivity-loss');
    if (doubts.length === 0) return { doubtful: undefined, doubtfulCount: undefined };
    return {
      doubtful: doubts
        .slice(0, limits.alertListedPoints)
        .map(({ point, reason, kind, element, quantity, since }) => ({
          point,
          reason,
          kind,
          element,
          quantity,
          since,
        })),
      doubtfulCount: doubts.length,
    };
  }

  private enter(doubt: Doubt): void {
    for (const key of keysOf(doubt))
      this.bearing.set(key, (this.bearing.get(key) ?? new Set<string>()).add(doubt.point));
  }
}
