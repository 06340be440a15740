// What a user can see of stored data. The release that wrote it and today's are asked the same.
import { filter, firstValueFrom, takeWhile, toArray } from 'rxjs';

/** The messages of the stream that are alerts, up to its first summary at `seq`. */
export const streamed = (client, after, seq) =>
  firstValueFrom(
    client.stream({ after }).pipe(
      takeWhile(({ type, summary }) => type !== 'summary' || summary.seq < seq),
      filter(({ type }) => type === 'alert'),
      toArray(),
    ),
  );

export async function observe(client) {
  const summary = await client.summary();
  const { seq } = summary;
  const history = [];
  for (let past = 0; past < seq; past++) history.push(await client.history({ seq: past }));
  return {
    summary,
    report: await client.report({ seq }),
    alerts: await client.alerts(),
    stream: await streamed(client, 0, seq),
    subscriptions: (await client.get('subscriptions')).subscriptions,
    history,
    notes: await client.notes(),
    outages: await client.outages(),
    journal: await client.journal(),
    // Format 1 could not export across the new edition, which is seq 3.
    events: (await client.pastEvents({ from: 3 })).trim().split('\n').map(JSON.parse),
    grid: JSON.parse(await client.pastGrid()),
  };
}

/** An event without a time takes that of its arrival, which no later run can repeat. */
const withoutTimesFrom = (start, alert) =>
  JSON.parse(JSON.stringify(alert), (key, value) =>
    /time$/i.test(key) && value >= start ? undefined : value,
  );

export async function carryOn(client, events) {
  const start = new Date().toISOString();
  const { seq: before } = await client.summary();
  const results = await client.send(events);
  const { seq } = results.at(-1);
  const perEvent = ['islanding', 'supply-loss', 'connectivity-loss'];
  return {
    // The wording of what is yet to be said is free to change.
    results: results.map((result) => ({ ...result, reason: undefined })),
    report: await client.report({ seq }),
    alerts: (await streamed(client, 0, seq))
      .filter(({ alert }) => alert.seq > before && perEvent.includes(alert.kind))
      .map(({ alert }) => ({ ...withoutTimesFrom(start, alert), message: undefined })),
  };
}
