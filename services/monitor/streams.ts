// A gateway's feed, as observables for a program in the same process.
import {
  concat,
  concatMap,
  defer,
  distinctUntilChanged,
  map,
  startWith,
  type Observable,
} from 'rxjs';
import type { KindedAlert } from '../../libs/alerts/kinds.js';
import type { Summary } from '../../libs/alerts/schemas.js';
import type { Feed } from '../gateway/feed.js';

/** The alerts that stand, then each change once and in order. Each subscriber gets its own copies. */
export function alertStream(feed: Feed): Observable<KindedAlert> {
  return defer(() => {
    let { cursor } = feed.view;
    const standing = feed.view
      .standingAlerts()
      .map(({ alert }) => structuredClone(alert) as KindedAlert);
    const take = ({ text }: { text: string }) => {
      cursor++;
      return (JSON.parse(text) as { alert: KindedAlert }).alert;
    };
    function* recent() {
      for (let frame; (frame = feed.recentFrame(cursor + 1));) yield take(frame);
    }
    // One step can raise more alerts than the feed keeps in memory.
    async function* fromLog() {
      while (cursor < feed.view.cursor) {
        for await (const frame of feed.history(cursor)) yield take(frame);
        yield* recent();
      }
    }
    const older = defer(() => (cursor < feed.view.cursor ? fromLog() : []));
    return concat(
      standing,
      feed.changed.pipe(
        startWith(undefined),
        concatMap(() => concat(recent(), older)),
      ),
    );
  });
}

/** The present summary, then the newest whenever its `seq` or its `stale` mark has changed. */
export function summaryStream(feed: Feed): Observable<Summary> {
  return feed.changed.pipe(
    startWith(undefined),
    map(() => feed.view.summary),
    distinctUntilChanged((a, b) => a.seq === b.seq && a.stale === b.stale),
    map((summary) => ({ ...summary })),
  );
}
