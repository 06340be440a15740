import { expect, it } from 'vitest';
import { splitEvents } from '../../../../libs/formats/events/text.js';

const split = (text) => [...splitEvents(text)].map(({ line, text }) => `${line} ${text}`);

it.each([
  ['nothing', ' \n', []],
  ['an empty array', '[ ]', []],
  ['an indented object', '\n{\n "a": 1\n}\n', ['2 {\n "a": 1\n}']],
  [
    'lines, one of them broken',
    '{"a":1}\n\n{"b":\n {"c":3} \n',
    ['1 {"a":1}', '3 {"b":', '4 {"c":3}'],
  ],
  [
    'an array, keeping each item as it was written',
    '[\n {"a":"],\\"\\\\", "b":[1,{}]} ,\n\n 1e999\n]',
    ['2 {"a":"],\\"\\\\", "b":[1,{}]}', '4 1e999'],
  ],
])('splits %s', (_name, text, expected) => {
  expect(split(text)).toEqual(expected);
});

it.each([
  '{"type":"batch","events":[\n{"type":"line.outage","line":1}\n',
  '[{"type":"line.outage","line":1},\n{"type":"line.outage","line":2}\n',
  '{"type":',
])('refuses the whole of a broken document %#', (text) => {
  expect(() => split(text)).toThrow(/not valid JSON/);
});
