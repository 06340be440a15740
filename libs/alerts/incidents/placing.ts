// Which incident an alert belongs to.
import { elementOf } from '../cause.js';
import { followsEvent, stands } from '../groups.js';
import type { Alert, Cause } from '../schemas.js';
import { isRisk } from './ranking.js';
import type { Origins, OutageRow } from './schemas.js';

export const keyOf = ({ kind, id }: OutageRow): string => `${kind}:${id}`;
const causeKey = (cause: Cause) => elementOf(cause).join(':');
const takesOut = ({ type }: Cause) => /\.(outage|open)$/.test(type);
const putsBack = ({ type }: Cause) => /\.(restore|close)$/.test(type);

/** Those that are placed by the outages around them, if not by a cause that they name. */
export const isStudyAlert = (alert: Alert): boolean =>
  stands(alert) && alert.kind !== 'monitor' && (!followsEvent(alert) || alert.causes.length === 0);

/** The element, and the switches that took it out. */
export const keysOfOutage = (outage: OutageRow): string[] => [
  keyOf(outage),
  ...(outage.switches ?? []).map((id) => `switch:${id}`),
];

export class Placing {
  /** The seq at which each element went out, by key. */
  private readonly inForce = new Map<string, number>();
  /** The same, with what the alerts tell: the outages may lag behind them, or have ended. */
  private readonly known: Map<string, number>;
  private readonly outageSeqs: Set<number>;
  private readonly open: Set<string>;

  constructor(
    alerts: Alert[],
    private readonly origins: Origins,
  ) {
    const { outages, opened = [] } = origins;
    for (const outage of outages) {
      if (outage.seq === undefined) continue;
      for (const key of keysOfOutage(outage)) this.inForce.set(key, outage.seq);
    }
    this.open = new Set([...outages.flatMap(keysOfOutage), ...opened]);
    this.outageSeqs = new Set(this.inForce.values());
    this.known = new Map(this.inForce);
    for (const { causes, raisedSeq } of alerts.filter(followsEvent)) {
      for (const key of causes.map(causeKey))
        this.known.set(key, Math.max(raisedSeq, this.known.get(key) ?? 0));
    }
  }

  /** Whether all that went out to raise it is known to be back. */
  isCauseUndone({ causes, raisedSeq }: Alert): boolean {
    const isBack = (cause: Cause) => takesOut(cause) && !this.open.has(causeKey(cause));
    return causes.length > 0 && raisedSeq <= this.origins.seq && causes.every(isBack);
  }

  /** The id of its incident. */
  of(alert: Alert): string {
    const { id, kind, causes, changes, raisedSeq } = alert;
    const { seq, follows } = this.origins;
    const canTell = stands(alert) && raisedSeq <= seq;
    if (followsEvent(alert) && causes.length > 0) {
      const outlivesCause = canTell && !this.outageSeqs.has(raisedSeq);
      return `event:${(outlivesCause && newest(changes, this.inForce)) || raisedSeq}`;
    }
    const near = Object.hasOwn(follows, id) ? follows[id] : undefined;
    const origin =
      (canTell ? newest(causes, this.inForce) : undefined) ?? newest(causes, this.known);
    // A study only guesses at its cause, and was wrong if the alert outlives it.
    const isUnexplained = causes.length === 0 || (raisedSeq <= seq && !this.isExplained(alert));
    if (origin !== undefined && !(canTell && isUnexplained)) return `event:${origin}`;
    if (!isUnexplained) return `change:${causeKey(causes[0])}`;
    return near === undefined ? `kind:${kind}` : `event:${near}`;
  }

  /** A repair that brings a risk to light is no incident: the outages that remain are. */
  private isExplained(alert: Alert): boolean {
    return alert.causes.some((cause) =>
      takesOut(cause) ? this.open.has(causeKey(cause)) : !(isRisk(alert) && putsBack(cause)),
    );
  }
}

const newest = (causes: Cause[], seqs: Map<string, number>) =>
  Math.max(0, ...causes.map((cause) => seqs.get(causeKey(cause)) ?? 0)) || undefined;
