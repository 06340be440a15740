import { expect, it } from 'vitest';
import { readEvents } from '../../../../libs/formats/events/read.js';
import { scratchFile } from '../../../support/processes.js';

async function read(text) {
  const warnings = [];
  const options = { timeZone: 'UTC', warn: (warning) => warnings.push(warning) };
  const events = [...(await readEvents(scratchFile('log.csv', text), options))].map((event) => {
    const { type, line, time } = JSON.parse(event.text);
    return event.fault ?? `${type} ${line} ${time.slice(0, 16)}`;
  });
  return { events, warnings: warnings.join('\n') };
}

it.each(['1:30', '90 min', '1h 30m', 'PT1H30M', '1.5 hours'])(
  'ends an outage after %s',
  async (duration) => {
    const { events } = await read(`Line,Time,Duration\n7,2025-03-04 06:00,${duration}\n`);
    expect(events).toEqual(['line.outage 7 2025-03-04T06:00', 'line.restore 7 2025-03-04T07:30']);
  },
);

it('does not guess the unit of a duration', async () => {
  const { events } = await read('Line,Start,Duration\n7,2025-03-04 06:00,45\n');
  expect(events).toEqual([expect.stringContaining('event.duration=Duration:min')]);
});

it('sorts rows, and reads lockouts and serial dates', async () => {
  const { events } = await read(
    'Time,Line,Action,Status\n45720.5,7,Returned to service,\n45721,8,Trip,Withdrawn\n45720.25,7,Lockout,\n45722.75,7,Trip,\n',
  );
  expect(events).toEqual([
    'line.outage 7 2025-03-04T06:00',
    'line.restore 7 2025-03-04T12:00',
    'line.outage 7 2025-03-06T18:00',
  ]);
});

it('warns of a column that looks like an end or a status', async () => {
  const { warnings } = await read(
    'Line,Start,Work Completed,Job Status,Vendor\n7,2025-03-04 06:00,,,\n',
  );
  expect(warnings).toContain('"Work Completed" looks like the end');
  expect(warnings).toContain('"Job Status" looks like a status');
  expect(warnings).not.toContain('"Vendor" looks');
});
