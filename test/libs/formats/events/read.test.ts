import { expect, it } from 'vitest';
import { parseEdgeList } from '../../../../libs/formats/edge-list/read.js';
import { readEvents } from '../../../../libs/formats/events/read.js';
import { parseEvent } from '../../../../libs/events/events.js';
import { parsed, scratchFiles } from '../fixtures.js';
import { sheetData, workbook } from '../samples.js';

const write = scratchFiles();
const read = async (name, content, options, grid) =>
  [...(await readEvents(write(name, content), options, grid))].map(({ text, line, fault }) => [
    line,
    fault ?? JSON.parse(text),
  ]);
const timeOf = async (time, options) => {
  const [[, event]] = await read('e.csv', `type;line;time\nline.outage;1;${time}\n`, options);
  return event.time ?? event;
};

it('turns rows into events, and goes on past those that it cannot', async () => {
  const text = `Outage export

Event ID;Action;Line;From Bus;To Bus;Ckt;Bus;Load MW;Reason
a;Trip;007;;;;;;"wind; ice"
b;CLOSE;;4;5;2;;;
c;explode;1;;;;;;
d;Bus Update;;;;;9;12,5;
e;bus.update;;;;;9;lots;
f;open;1;;;;;;a;b
`;
  expect(await read('e.CSV', text)).toEqual([
    [4, { type: 'line.outage', line: '007', id: 'a', cause: 'wind; ice' }],
    [5, { type: 'line.restore', from: '4', to: '5', circuit: '2', id: 'b' }],
    [6, 'unknown event type "explode"'],
    [7, { type: 'bus.update', bus: '9', loadMw: 12.5, id: 'd' }],
    [8, 'Load MW: "lots" is not a number'],
    [9, expect.stringContaining('10 cells')],
  ]);
});

it("does not take an outage's number for the id of its two events", async () => {
  const events = await read('e.csv', 'Outage ID,Line,Status\n9,1,OUT\n9,1,IN\n');
  expect(events.map(([, event]) => event)).toEqual([
    { type: 'line.outage', line: '1' },
    { type: 'line.restore', line: '1' },
  ]);
});

it('turns outages with a start and an end into events in order of time', async () => {
  const text =
    'Equipment,Start Date,Start Time,End Date,End Time\n1,13/04/2026,10:00,01/05/2026,09:00\nb,14/04/2026,10:00,,\n';
  const events = await read(
    'e.csv',
    text,
    { timeZone: 'UTC' },
    parsed(parseEdgeList, 'a b\n').grid,
  );
  expect(events).toEqual([
    [2, { type: 'line.outage', line: '1', time: '2026-04-13T10:00:00.000Z' }],
    [3, { type: 'bus.outage', bus: 'b', time: '2026-04-14T10:00:00.000Z' }],
    [2, { type: 'line.restore', line: '1', time: '2026-05-01T09:00:00.000Z' }],
  ]);
});

it.each([
  ['2026-04-03T15:05:00+02:00', {}],
  ['2026/04/03 13:05 UTC', {}],
  ['Fri, 03 Apr 2026 13:05:00 GMT', {}],
  ['20260403T130500Z', {}],
  ['1775221500', {}],
  ['03.04.2026 15:05', { timeZone: 'Europe/Berlin' }],
  ['03/04/2026 14:05', { timeZone: '+01:00', dateOrder: 'dmy' }],
  ['4/3/26 9:05 AM EDT', { timeZone: 'America/New_York', dateOrder: 'mdy' }],
  ['April 3, 2026 1:05 pm', { timeZone: 'UTC' }],
  ['03-Apr-26 13:05', { timeZone: 'UTC' }],
])('reads the time %s', async (time, options) => {
  expect(await timeOf(time, options)).toBe('2026-04-03T13:05:00.000Z');
});

it('never guesses a time', async () => {
  await expect(timeOf('03/04/2026 10:00Z')).rejects.toThrow(/e.csv:2:3: .*--date-order/);
  await expect(timeOf('2026-04-03 10:00')).rejects.toThrow(/has no zone; give --time-zone/);
  await expect(timeOf('2026-04-03 10:00', { timeZone: 'Mars' })).rejects.toThrow(
    'unknown time zone',
  );
  const paris = { timeZone: 'Europe/Paris' };
  expect(await timeOf('2026-03-29 02:30', paris)).toContain('does not exist');
  expect(await timeOf('2026-10-25 02:30', paris)).toContain('came twice');
  expect(await timeOf('2026-02-30 02:30', paris)).toContain('is not a date and time');
});

it("reads a worksheet's dates", async () => {
  const xlsx = workbook({
    Log: sheetData(['Type', 'Line', 'Time (UTC)'], ['trip', 4, '<c s="2"><v>46115.5</v></c>']),
  });
  expect(await read('e.xlsx', xlsx)).toEqual([
    [2, { type: 'line.outage', line: '4', time: '2026-04-03T12:00:00.000Z' }],
  ]);
});

const update = { type: 'bus.update', bus: '007', loadMw: 12.5 };
const loose = { ...update, loadMw: '12.5' };

it.each([
  ['comments', `# a log\n${JSON.stringify(loose)}\n // more\n${JSON.stringify(update)}`, [2, 4]],
  ['an indented array', JSON.stringify([loose, update], null, 2), [2, 7]],
  [
    'indented objects',
    `${JSON.stringify(loose, null, 2)}\n${JSON.stringify(update, null, 2)}`,
    [1, 6],
  ],
])('reads a .jsonl file with %s and numbers as text', async (_, text, lines) => {
  expect(await read('e.jsonl', text)).toEqual(lines.map((line) => [line, update]));
});

it('leaves what is wrong for the router to reject', async () => {
  const text =
    '{"type":"bus.update","bus":1,"kv":"1","loadMw":1e999}\n{"type":"bus.update","bus":1,"kv":"x"}\n{"type":"bus.outage","bus":1,"time":"2026-01-01 10:00"}\n';
  const events = [...(await readEvents(write('e.jsonl', text)))];
  expect(events).toHaveLength(3);
  for (const event of events) expect(() => parseEvent(event.text)).toThrow(/must be/);
  expect(events[2].fault).toContain('--time-zone');
});
