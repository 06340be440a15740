import { saveInto } from '../../../../libs/runtime/save-into.js';
import { Alerter } from '../../../../libs/stages/alerter/alerter.js';
import { loadMessages, newestRules } from '../../../../libs/stages/load.js';
import { Router } from '../../../../libs/stages/router/router.js';
import { pointMessages } from '../../../../libs/stages/router/telemetry/point-map.js';
import { Shard } from '../../../../libs/stages/shard/shard.js';
import { smallGrid } from '../../../support/small-grid.js';

export const START_MS = Date.parse('2026-03-01T10:00:00Z');
export const at = (seconds) => new Date(START_MS + 1000 * seconds).toISOString();

export const status = (element, kind = 'line') => ({
  point: element,
  kind,
  element,
  quantity: 'status',
  open: '1',
  closed: '2',
});
export const load = (element, rest = {}) => ({
  point: element,
  kind: 'bus',
  element,
  quantity: 'loadMw',
  ...rest,
});
export const scan = (values, rest = {}) => ({
  type: 'telemetry',
  values: Object.entries(values).map(([point, value]) =>
    typeof value === 'object' ? { point, ...value } : { point, value },
  ),
  ...rest,
});

/** The stages on a clock that the test sets. With `restarts`, each comes back from its checkpoint after every record. */
export function fedStages({
  grid = smallGrid(),
  points = [],
  partitions = 2,
  restarts = true,
} = {}) {
  const makers = [
    (entries) => new Router(partitions, entries),
    (entries) => new Alerter(entries),
    ...Array.from({ length: partitions }, (_, index) => (entries) => new Shard(index, entries)),
  ];
  const saved = makers.map(() => new Map());
  let stages = makers.map((make) => make(new Map()));
  const feed = {
    seconds: 0,
    summary: undefined,
    letters: [],
    send,
    control,
    loadPoints,
    router: () => stages[0],
  };
  let news;
  const out = {
    send(topic, sent, partition = 0) {
      const message = JSON.parse(JSON.stringify(sent));
      if (topic === 'commands') stages[2 + partition].apply(message, out);
      else if (topic === 'results') stages[1].apply(message, out);
      else if (topic === 'receipts') Object.assign(news, message.result, message.pointMap);
      else if (topic === 'dead-letters') feed.letters.push(message);
      else if (message.type === 'alert') news.alerts.push(message.alert);
      else feed.summary = message.summary;
    },
  };
  function submit(submission) {
    news = { alerts: [] };
    stages[0].apply(
      { ...submission, ticket: 't', arrivalMs: START_MS + 1000 * feed.seconds },
      out,
      0,
    );
    if (restarts && stages[0].settled)
      stages = makers.map((make, index) => make(saveInto(saved[index], stages[index])));
    return news;
  }
  function send(event) {
    return submit({ text: JSON.stringify(event) });
  }
  function control(message) {
    return submit({ control: message });
  }
  function loadPoints(map) {
    return pointMessages(map, 'map').map(control).at(-1);
  }
  control(newestRules);
  for (const message of loadMessages(grid, { name: '', fingerprint: '' }, 'l')) control(message);
  loadPoints(points);
  return feed;
}
