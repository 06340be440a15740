import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unsuppliedLoads } from '../../../support/unsupplied-loads.js';
import { attributesOf, linesOf } from '../fixtures.js';
import { gridReader } from '../samples.js';
import { network } from './sample.js';

const read = gridReader();
const gridOf = async (parts) => (await read('a.xiidm', network(parts))).grid;
const near = (value) => expect.closeTo(value, 9);

it.each([
  ['a.xiidm', network()],
  ['a.xml', network()],
  ['a.xiidm.gz', gzipSync(network())],
  [
    'unprefixed',
    network()
      .replace(/(<\/?)n:/g, '$1')
      .replace('xmlns:n', 'xmlns'),
  ],
])('reads %s', async (name, content) => {
  const { grid, warnings } = await read(name, content);
  expect([warnings, grid.buses.ids, linesOf(grid)]).toEqual([
    '',
    ['b', 'A', 'high:1'],
    [['T', 'A', 'b']],
  ]);
  expect(attributesOf(grid.buses, 'A')).toMatchObject({
    nodeType: 'busbar',
    substationName: 'Sør',
    minVm: 0.95,
  });
  expect(attributesOf(grid.lines, 'T')).toMatchObject({
    x: near(0.11),
    tap: near(1.25),
    shiftDeg: -5,
    fromRatingA: 500,
    temporaryLimits: [{ end: 'from', amperes: 700, seconds: 60 }],
  });
  expect(attributesOf(grid.generators, 'G')).toEqual({
    mw: 100,
    mvar: 0,
    minMw: 0,
    maxMw: 300,
    minMvar: -50,
    vm: 1.025,
    voltageControl: 'voltage',
    regulatedBus: 'A',
  });
});

it('leaves a load without a bus unsupplied', async () => {
  const grid = await gridOf({ inside: '<n:load id="mill" p0="5" q0="0" connectableBus="b"/>' });
  expect(unsuppliedLoads(grid)).toEqual(['mill']);
});

it.each([
  '<n:shunt id="C" bPerSection="0.01" currentSectionCount="2" bus="b"/>',
  '<n:shunt id="C" sectionCount="2" bus="b"><n:shuntLinearModel bPerSection="0.01"/></n:shunt>',
  '<n:shuntCompensator id="C" sectionCount="2" bus="b"><n:shuntNonLinearModel><n:section b="0.005"/><n:section b="0.02"/></n:shuntNonLinearModel></n:shuntCompensator>',
])('reads the shunt %s', async (inside) => {
  expect(attributesOf((await gridOf({ inside })).buses, 'b').shuntMvar).toBe(8);
});

it.each(['dangling', 'boundary'])(
  'ends a lone %s line in an injection, and joins a pair',
  async (kind) => {
    const half = (id) =>
      `<n:${kind}Line id="${id}" p0="7" q0="1" r="0" x="4" g="0" b="0.01" bus="b"/>`;
    const after = `<n:tieLine id="tie" ${kind}LineId1="h1" ${kind}LineId2="h2"/>`;
    const grid = await gridOf({ inside: ['h1', 'h2', 'lone'].map(half).join(''), after });
    expect(
      linesOf(grid)
        .slice(0, 3)
        .map((line) => line[2]),
    ).toEqual(['tie:boundary', 'tie:boundary', 'lone:boundary']);
    expect(attributesOf(grid.lines, 'lone')).toEqual({ r: 0, x: 1, b: 0, fromB: 0.04 });
    expect(grid.generators.ids).toEqual(['lone', 'G']);
    expect(attributesOf(grid.generators, 'lone')).toMatchObject({
      mw: -7,
      injectionType: 'boundary',
    });
  },
);

it('reads both halves of a tie line of version 1.0', async () => {
  const after =
    '<n:tieLine id="t" voltageLevelId1="low" bus1="b" voltageLevelId2="low" bus2="b" id_1="h1" r_1="0" x_1="4" b1_1="0.01" id_2="h2" r_2="0" x_2="8" b1_2="0.02"/>';
  const { lines } = await gridOf({ version: '1_0', after });
  expect(attributesOf(lines, 'h1')).toMatchObject({ x: 1, fromB: 0.04 });
  expect(attributesOf(lines, 'h2')).toMatchObject({ x: 2, toB: 0.08 });
});

it('reads an HVDC line with its losses, and positions', async () => {
  const station = (id) =>
    `<n:lccConverterStation id="${id}" lossFactor="1" powerFactor="0.8" bus="b"/>`;
  const after = `<n:hvdcLine id="dc" r="0" nominalV="100" convertersMode="SIDE_1_INVERTER_SIDE_2_RECTIFIER" activePowerSetpoint="100" converterStation1="c1" converterStation2="c2"/>
<n:extension id="S"><n:substationPosition><n:coordinate longitude="10" latitude="60"/></n:substationPosition></n:extension>`;
  const grid = await gridOf({ inside: station('c1') + station('c2'), after });
  expect(grid.attributes.dcLinks).toMatchObject([
    { fromMw: 100, toMw: near(98.01), fromMvar: near(-75) },
  ]);
  expect(attributesOf(grid.buses, 'A')).toMatchObject({ lat: 60, lon: 10 });
});

it('names what it does not model', async () => {
  const { warnings } = await read(
    'a.xiidm',
    network({ after: '<n:overloadManagementSystem id="o"/>' }),
  );
  expect(warnings).toContain('overloadManagementSystem elements (1)');
});

it.each([
  ['1_12', '2_0', /a\.xiidm:2: .*unknown XIIDM version "2.0"; export it as/],
  ['bus2="b"', 'bus2="c"', /a\.xiidm:18: twoWindingsTransformer "T": its bus "c" is not in/],
  [
    'Terminal id="A"',
    'Terminal id="Z"',
    /:15: regulatingTerminal "Z": its id "Z" is not in the file/,
  ],
  [
    'tapPosition="0"',
    'tapPosition="4"',
    /phaseTapChanger of "T": it has no step for its tapPosition 4/,
  ],
  [' p0="80"', '', /load "town": it has no p0; supply/],
  ['?>', '?><!DOCTYPE n [<!ENTITY a "b">]>', /entity declarations are refused/],
])('refuses %s changed to %s', (from, to, message) =>
  expect(read('a.xiidm', network().replace(from, to))).rejects.toThrow(message),
);
