// The fixture is the `events` topic that format 1 wrote, with its verdicts and summaries: a fast
// clock, an older update, a reused id, `timestamp`, a scan and a CloudEvent.
import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { QueryWorker } from '../../../../libs/history/query-worker.js';
import { Pipeline } from '../../../../libs/history/replay/pipeline.js';
import { Stages } from '../../../../libs/history/replay/stages.js';
import { toSubmission } from '../../../../libs/stages/codec.js';
import { newestRules } from '../../../../libs/stages/load.js';
import { loggedStages } from '../../../support/memory-log.js';

const { statuses, summaries, records } = JSON.parse(
  readFileSync(new URL('format-1-feed.json', import.meta.url), 'utf8'),
);
const submissions = records.map(toSubmission);
const verdicts = (stages) => submissions.flatMap((each) => stages.feed(each).result?.status ?? []);
const loaded = () => {
  const stages = new Stages(1);
  for (const each of submissions) if (each.control) stages.feed(each);
  return stages.grid;
};

it('gives a format 1 log its own verdicts, though the new rules would give others', () => {
  expect(verdicts(new Stages(2))).toEqual(statuses);
  const newest = new Stages(2);
  newest.feed({ control: newestRules, arrivalMs: 0 });
  expect(verdicts(newest).filter((status, index) => status !== statuses[index])).toHaveLength(5);
});

it('keeps every seq and summary when it is rebuilt, looked back on, or exported and replayed', async () => {
  vi.setSystemTime(records.at(-1).timeMs);
  onTestFinished(() => void vi.useRealTimers());
  const stages = loggedStages(loaded(), 2, { format1: true });
  for (const { text } of submissions) if (text) stages.submit(JSON.parse(text));
  stages.upgrade();
  const { head } = stages.drain();
  const ask = (name, moment) =>
    new QueryWorker(stages.read).answer({ name, options: {}, moment, head });
  for (const summary of summaries) {
    const { seq } = summary;
    expect(JSON.parse(await ask('history', { seq })).summary).toEqual(summary);
    const [text] = await ask('grid', { seq });
    const out = JSON.parse(text).edges.filter(({ attributes }) => attributes?.inService === false);
    expect(out).toHaveLength(summary.linesOut);
  }
  const pipeline = new Pipeline(loaded());
  const lines = await ask('events', {});
  expect(lines.map((line) => pipeline.submit(line).summary)).toEqual(summaries.slice(1));
});
