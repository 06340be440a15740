import { PackingOutbox, toSubmission, unpack } from '../../libs/stages/codec.js';
import { loadMessages, newestRules } from '../../libs/stages/load.js';
import { Alerter } from '../../libs/stages/alerter/alerter.js';
import { Router } from '../../libs/stages/router/router.js';
import { Shard } from '../../libs/stages/shard/shard.js';

/** The stages of a monitor, run to completion on demand, with the records that they leave. */
export function loggedStages(grid, partitions = 3, { format1 = false } = {}) {
  const topics = { events: [], alerts: [] };
  const router = new Router(partitions);
  const shards = Array.from({ length: partitions }, (_, partition) => new Shard(partition));
  const alerter = new Alerter();
  const out = new PackingOutbox();
  const feed = { alerts: [], receipts: [], head: undefined };

  function append(value, tag) {
    const record = { offset: topics.events.length, timeMs: Date.now(), value, tag };
    topics.events.push(record);
    router.apply(toSubmission(record), out, record.offset);
  }

  function drain() {
    for (let records; (records = out.take()).length > 0;) {
      for (const { topic, partition, value } of records) {
        if (topic === 'alerts') topics.alerts.push({ offset: topics.alerts.length, value });
        for (const message of unpack({ value })) {
          if (topic === 'commands') shards[partition].apply(message, out);
          else if (topic === 'results') alerter.apply(message, out);
          else if (topic === 'receipts') feed.receipts.push(message);
          else if (message.type === 'alert') feed.alerts.push(message.alert);
          else if (message.type === 'summary') feed.head = { ...message, seq: message.summary.seq };
        }
      }
    }
    return feed;
  }

  function load(edition, revision?) {
    for (const control of loadMessages(edition, { name: 'next', fingerprint: 'f' }, 'l')) {
      append(JSON.stringify({ ...control, revision }), 'control:t');
    }
    return drain();
  }

  const upgrade = () => append(JSON.stringify(newestRules), 'control:');
  if (!format1) upgrade();
  load(grid);
  return {
    upgrade,
    router,
    drain,
    revise: (edition) => load(edition, true),
    submit: (event) => append(JSON.stringify(event)),
    read: async (topic, from) => topics[topic].slice(from, from + 7),
  };
}
