import type { EventText } from '../../formats/events/text.js';
import { InputError, quote } from '../../grid/errors.js';
import type { Alert, Summary } from '../../alerts/schemas.js';
import type { Outcome, Pipeline } from './pipeline.js';

export interface Edits {
  /** Events to leave out: by their real `seq`, or by their `id`. */
  withoutSeqs: number[];
  withoutIds: string[];
  added: EventText[];
  /** The real `seq` after which they go in. */
  addAfter: number;
}

/** How the altered scenario differs from the real one at the same point. */
export interface Difference {
  /** The `seq` that the real scenario has reached. */
  realSeq: number;
  summary: Partial<Record<keyof Summary, { real: number; altered: number }>>;
  /** Alerts that stand in only one of the two. */
  onlyReal: Alert[];
  onlyAltered: Alert[];
}

export interface ReplayStep {
  event: EventText;
  origin: 'real' | 'added' | 'left out';
  /** In the altered scenario; an event that is left out changes nothing. */
  outcome: Outcome;
  difference: Difference;
}

/** One sequence of events, and the alerts that stand in it. */
class Scenario {
  private readonly standing = new Map<string, Alert>();

  constructor(readonly pipeline: Pipeline) {
    this.track(pipeline.openingAlerts);
  }

  submit(text: string): Outcome {
    const outcome = this.pipeline.submit(text);
    this.track(outcome.alerts);
    return outcome;
  }

  /** Ids and wording differ between scenarios, so alerts are matched by what they are about. */
  without(other: Scenario): Alert[] {
    const theirs = new Set(Array.from(other.standing.values(), subject));
    return [...this.standing.values()].filter((alert) => !theirs.has(subject(alert)));
  }

  private track(alerts: Alert[]): void {
    for (const alert of alerts) {
      if (alert.state === 'cleared') this.standing.delete(alert.id);
      else this.standing.set(alert.id, alert);
    }
  }
}

const subject = ({ kind, scope, buses, busCount }: Alert) =>
  JSON.stringify([kind, scope, buses[0], scope ? 0 : busCount]);

function compare(real: Scenario, altered: Scenario): Difference {
  const [a, b] = [real.pipeline.summary, altered.pipeline.summary];
  const summary: Difference['summary'] = {};
  for (const name of Object.keys(a) as Exclude<keyof Summary, 'stale'>[]) {
    if (name !== 'seq' && a[name] !== b[name]) summary[name] = { real: a[name], altered: b[name] };
  }
  return {
    realSeq: a.seq,
    summary,
    onlyReal: real.without(altered),
    onlyAltered: altered.without(real),
  };
}

/** Plays the real events and an edited version of them side by side. */
export function* playAlternative(
  newPipeline: () => Pipeline,
  events: Iterable<EventText>,
  edits: Edits,
): Generator<ReplayStep> {
  const [real, altered] = [new Scenario(newPipeline()), new Scenario(newPipeline())];
  const unusedSeqs = new Set(edits.withoutSeqs);
  const unusedIds = new Set(edits.withoutIds);
  let toAdd = edits.added;
  const step = (event: EventText, origin: ReplayStep['origin'], outcome: Outcome): ReplayStep => ({
    event,
    origin,
    outcome,
    difference: compare(real, altered),
  });
  function* addIfDue() {
    if (real.pipeline.summary.seq !== edits.addAfter) return;
    for (const event of toAdd) yield step(event, 'added', altered.submit(event.text));
    toAdd = [];
  }

  yield* addIfDue();
  for (const event of events) {
    const { status, seq, reason } = real.submit(event.text);
    const unchanged = { summary: altered.pipeline.summary, alerts: [] };
    if (status !== 'accepted') {
      // What really had no effect has none here either, such as the repeat of an event left out.
      yield step(event, 'real', { status, reason, ...unchanged });
      continue;
    }
    const { id } = JSON.parse(event.text) as { id?: string | number };
    const bySeq = unusedSeqs.delete(seq!);
    const byId = id !== undefined && unusedIds.delete(String(id));
    if (bySeq || byId) altered.pipeline.takePoints(event.text);
    yield bySeq || byId
      ? step(event, 'left out', { status, ...unchanged })
      : step(event, 'real', altered.submit(event.text));
    yield* addIfDue();
  }

  const [seq] = [...unusedSeqs, ...(toAdd.length > 0 ? [edits.addAfter] : [])];
  const [id] = unusedIds;
  if (seq !== undefined)
    throw new InputError(`seq ${seq} is not among the events that were replayed`);
  if (id !== undefined) throw new InputError(`no event that was replayed has the id ${quote(id)}`);
}
