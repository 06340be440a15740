import { expect, it } from 'vitest';
import { parseRaw } from '../../../../libs/formats/psse/raw.js';
import { readingOf } from '../../../../libs/formats/reading.js';
import { attributesOf, errorMessage, parsed } from '../fixtures.js';
import { rawCase } from '../samples.js';

const read = (text) => parsed(parseRaw, text);

/** The sample with a second machine, at bus 2, which is of type 2. */
function withMachine(version, { limits = '30,-30', regulated = 0, mode = '0,1' }) {
  const since35 = version >= 35 ? '0,' : '';
  const machine = `2,'W',40,7,${limits},1.03,${regulated},${since35}50,0,1,0,0,1,1,100,60,0,${since35}1,1,0,1,0,1,0,1,${mode}`;
  return rawCase(version).replace('230 1', '230 2').replace('80,5\n', `80,5\n${machine}\n`);
}

it.each([
  ["'O''HARA'", "O'HARA"],
  ["'O'HARA, N'", "O'HARA, N"],
  ["'''A'''", "'A'"],
  ['"6"" GAS"', '6" GAS'],
  ["''", undefined],
])('reads the name %s', (written, name) => {
  const { grid } = read(rawCase().replace("'C',115", `${written},115`));
  expect([grid.buses.name(2), grid.buses.number('kv', 2)]).toEqual([name, 115]);
});

it.each([1, 2, 3])('takes a ratio of 0 for the nominal one under CW %i', (code) => {
  const transformer = { codes: `${code},1,1,0,0`, z: '0,0.1,100', from: '0,0', to: '0,0' };
  expect(attributesOf(read(rawCase(33, transformer)).grid.lines, '3').tap).toBe(1);
});

it.each(
  [33, 35].flatMap((version) => [
    [version, { limits: '5,5' }, { voltageControl: 'fixed-q', mvar: 5 }],
    [version, { mode: '1,1' }, { gridForming: false, maxMvar: 30 }],
    [version, { mode: '2,0.8' }, { maxMvar: expect.closeTo(30), minMvar: expect.closeTo(-30) }],
    [version, { mode: '2,1' }, { voltageControl: 'fixed-q', mvar: 0 }],
    [version, { mode: '3,-0.8' }, { voltageControl: 'power-factor', mvar: expect.closeTo(-30) }],
    [version, { regulated: 3 }, { regulatedBus: '3' }],
  ]),
)('reads in version %i a machine with %j', (version, given, attributes) => {
  const { grid } = read(withMachine(version, given));
  expect(attributesOf(grid.generators, '2')).toMatchObject(attributes);
});

it('has a machine hold its own bus if it names the swing bus, and says so', () => {
  const { grid, warnings } = read(withMachine(33, { regulated: 1 }));
  expect(attributesOf(grid.generators, '2').regulatedBus).toBeUndefined();
  expect(warnings[0]).toContain('IREG');
});

it('refuses a power factor that cannot be', () => {
  expect(errorMessage(parseRaw, withMachine(33, { mode: '3,1.2' }))).toContain('WPF');
});

it('lets a swing machine supply whatever its capacity', () => {
  expect(read(rawCase().replace('100,80,5', '100,0,0')).grid.isSource(0)).toBe(true);
});

it("lets elements answer to PSS/E's names, and keeps repeated loads apart", () => {
  const { grid } = read(rawCase().replace("2,'2',1,1,1", "2,'1',1,1,1"));
  expect(['1-2-B', '1-2-C', '2-3-T'].map((id) => grid.lines.resolve(id))).toEqual([0, 1, 2]);
  expect(grid.generators.resolve('1-G1')).toBe(0);
  expect(grid.loads.ids).toEqual(['2-1', '2-1#2', '3-1']);
});

it('turns ratings into amperes where the header says that they are currents', () => {
  const { lines } = read(rawCase().replace('33, 0, 0', '33, 0, 1')).grid;
  expect(attributesOf(lines, '1').toRatingA).toBeCloseTo(225.92, 2);
  expect(attributesOf(lines, '3').fromRatingA).toBeUndefined();
});

it('has the converters of a two-terminal DC line absorb reactive power', () => {
  const text = rawCase().replace(
    '5,100,500\n1,2\n3,2',
    '0,1000,500\n1,2,20,15,0,10\n3,2,20,18,0,0',
  );
  const [{ fromMvar, toMvar }] = read(text).grid.attributes.dcLinks;
  // The textbook's estimate: the power factor is the DC voltage over its no-load value.
  const powerFactor = 500 / ((500 + (3 / Math.PI) * 2 * 10 * 2) / Math.cos(Math.PI / 12));
  expect(fromMvar / (-1000 * Math.tan(Math.acos(powerFactor)))).toBeCloseTo(1, 1);
  expect(toMvar).toBeCloseTo(-1000 * Math.tan(Math.PI / 10), 6);
});

it('keeps the shunts at its ends with a line, and knows the fingerprint that format 1 stored', () => {
  const { grid } = read(rawCase().replace('99,0,0,0,0,1', '99,0.001,-0.7,0,-0.3,1'));
  expect(attributesOf(grid.lines, '1')).toMatchObject({ fromG: 0.001, fromB: -0.7, toB: -0.3 });
  expect(attributesOf(grid.buses, '1').shuntMvar).toBe(0);
  expect(readingOf(grid).formerFingerprint).toBe(
    '9f9e48d02a4a15ab1a6aaf9c4ac6b4942a929620ee5fcfb1d111dfbd9de3e163',
  );
  expect(readingOf(read(rawCase()).grid).formerFingerprint).toBeUndefined();
});

const substation = `0\n0 / BEGIN SUBSTATION DATA
7,'NORTH',52.5,-1.25
1,'BAR',2,1\n2,'',2,1\n3,'',2,1\n0
1,2,'1','CB',2,1\n1,3,'1','',3,0\n0
2,2,'B',1,'B'\n2,3,'L','1'\n0
0\nQ`;
const withSubstation = rawCase(35).replace('Q\n', substation);
const withNodes = (source) => parseRaw(source, { substations: true });

it('keeps buses whole unless asked, and points to the flag', () => {
  const { grid, warnings } = read(withSubstation);
  expect([grid.buses.ids, grid.switches.count]).toEqual([['1', '2', '3'], 0]);
  expect(attributesOf(grid.buses, '2')).toMatchObject({ lat: 52.5, lon: -1.25 });
  expect(warnings[0]).toContain('--substations');
});

it('reads nodes, switches and terminals', () => {
  const { grid, warnings } = parsed(withNodes, withSubstation);
  expect(grid.buses.ids).toEqual(['1', '7-1', '7-2', '7-3', '3']);
  expect(attributesOf(grid.buses, '7-1')).toMatchObject({ nodeType: 'busbar', kv: 230 });
  expect(attributesOf(grid.buses, '7-3')).toMatchObject({ nodeType: 'node', loadMw: 40 });
  expect(grid.busIds(grid.lines, 0)).toEqual(['1', '7-2']);
  expect(grid.switches.ids).toEqual(['7-1-2-1', '7-1-3-1']);
  expect([grid.switches.text('switchType', 1), grid.switches.inService(1)]).toEqual([
    'disconnector',
    false,
  ]);
  expect(readingOf(grid).counts).toMatchObject({ substations: 1, breakers: 1, openSwitches: 1 });
  expect(warnings.join()).toContain('without a substation terminal record');
});

it('makes a system switching device a switch, and keeps the numbers of the lines', () => {
  const text = rawCase(35).replace("0\n0\n2,3,0,'T'", "0\n1,2,'@1',0.0001\n0\n2,3,0,'T'");
  expect(read(text).grid.lines.ids).toEqual(['1', '2', '3', '4']);
  const { grid } = parsed(withNodes, text);
  expect([grid.lines.ids, grid.switches.ids]).toEqual([['1', '2', '4'], ['1-2-@1']]);
});

it.each([
  ["2,3,'L','1'", "2,3,'L','9'", 'names equipment that the file lacks'],
  ["1,3,'1','',3,0", "1,9,'1','',3,0", 'field 2 names no node of substation 7'],
  ["3,'',2,1", "3,'',2,1\n4,'',8,1", 'names the unknown bus "8"'],
  [/2,2,'B'.*/s, '', 'the file ends inside this record'],
])(
  'refuses substation data in which %s became %s, if it is asked for',
  (before, after, message) => {
    const text = withSubstation.replace(before, after);
    expect(errorMessage(withNodes, text)).toContain(message);
    expect(read(text).grid.buses.count).toBe(3);
  },
);
