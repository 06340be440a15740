import { describe, expect, it } from 'vitest';
import { readingOf } from '../../../../libs/formats/reading.js';
import { toNativeJson } from '../../../../libs/formats/json/read.js';
import { unsuppliedLoads } from '../../../support/unsupplied-loads.js';
import { attributesOf } from '../fixtures.js';
import { gridReader } from '../samples.js';
import { about, equipment, model, object, profile, zipped } from './sample.js';

const read = gridReader();
const gridOf = async (files) => (await read('model', files)).grid;
const near = (value) => expect.closeTo(value, 9);
const ends = (grid, table, id) => grid.busIds(table, table.find(id));
const edited = (file, from, to, files = model()) => ({
  ...files,
  [file]: files[file].replace(from, to),
});
const without = (name) =>
  Object.fromEntries(Object.entries(model()).filter(([file]) => file !== name));

it.each(['2.4.15', '3.0'])(
  'reads a node-breaker model of version %s without TP',
  async (version) => {
    const { grid, warnings } = await read('model', model({ version }));
    expect([warnings, readingOf(grid).format]).toEqual(['', `CGMES ${version}`]);
    expect(attributesOf(grid.buses, 'A')).toEqual({
      name: 'Busbar A',
      nodeType: 'busbar',
      kv: 400,
      maxVm: 1.05,
      substationId: 'S',
      substationName: 'Åby & Sund',
      voltageLevelId: 'high',
      voltageLevelName: '400 kV',
    });
    expect(attributesOf(grid.buses, 'n3')).toMatchObject({
      nodeType: 'node',
      voltageLevelId: 'high',
    });
    expect(attributesOf(grid.buses, 'border')).toEqual({ nodeType: 'node', kv: 400 });
    expect(grid.switches.out).toBe(0);
    expect(attributesOf(grid.switches, 'isolator').switchType).toBe('disconnector');
    expect(ends(grid, grid.lines, 'L')).toEqual(['A', 'border']);
    expect(attributesOf(grid.lines, 'L')).toEqual({
      r: 0.01,
      x: 0.05,
      b: near(0.16),
      fromRatingA: 1000,
      ratingMva: near(400 * Math.sqrt(3)),
      temporaryLimits: [{ end: 'from', amperes: 1200, seconds: 600 }],
    });
    expect(attributesOf(grid.lines, 'T')).toMatchObject({ r: near(0.001), x: near(0.1), tap: 1 });
    expect(attributesOf(grid.generators, 'G')).toMatchObject({
      mw: 100,
      maxMw: 300,
      vm: 1.025,
      regulatedBus: 'A',
    });
    expect(attributesOf(grid.generators, 'abroad')).toMatchObject({
      mw: -20,
      injectionType: 'boundary',
    });
  },
);

it('reads the same from a folder, a zip, nested zips and a folder of zips, in any encoding', async () => {
  const files = model();
  const each = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`${name}.zip`, zipped({ [name]: text })]),
  );
  const encoded = (encode) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, encode(text)]));
  const json = async (name, content) => {
    const { grid } = await read(name, content);
    grid.attributes.name = 'model';
    return toNativeJson(grid);
  };
  const plain = await json('model', files);
  for (const [name, content] of [
    ['a.zip', zipped({ ...files, '__MACOSX/._eq.xml': 'x', 'notes.txt': 'x' })],
    ['b.zip', zipped({ 'inner/all.zip': zipped(each) })],
    ['zips', each],
    ['marked', encoded((text) => `\ufeff\r\n${text.replaceAll('\n', '\r\n')}`)],
    ['wide', encoded((text) => Buffer.from(`\ufeff${text}`, 'utf16le'))],
    ['latin', encoded((text) => Buffer.from(text.replace('UTF-8', 'ISO-8859-1'), 'latin1'))],
    [
      'prefixes',
      encoded((text) => text.replace(/\bcim([:=])/g, 'c$1').replace(/\brdf([:=])/g, 'r$1')),
    ],
    ['long', encoded((text) => text.replace('<cim:', `<!-- ${'é'.repeat(300_000)} --><cim:`))],
  ]) {
    expect(await json(name, content), name).toBe(plain);
  }
});

it('reads a bus-branch model through its TP profile', async () => {
  const files = model();
  const links = [
    ...files['eq.xml'].matchAll(
      /Terminal rdf:ID="_([^"]+)".*ConnectivityNode rdf:resource="#_(\w+)"/g,
    ),
  ];
  const buses = ['n1', 'n2', 'n3', 'n4', 'border'].map((id) =>
    object('TopologicalNode', `bus-${id}`, { BaseVoltage: id === 'n4' ? '#kv20' : '#kv400' }),
  );
  const terminals = links.map(([, id, node]) =>
    about('Terminal', id, { TopologicalNode: `#bus-${node}` }),
  );
  const bare = edited('eq.xml', /<cim:Terminal.ConnectivityNode[^>]*>/g, '');
  await expect(gridOf(bare)).rejects.toThrow(
    /eq\.xml:\d+: BusbarSection "A".*supply the model's TP profile/,
  );
  const grid = await gridOf({
    ...bare,
    'tp.xml': profile('Topology', [...buses, ...terminals].join('')),
  });
  expect(ends(grid, grid.switches, 'coupler')).toEqual(['bus-n1', 'bus-n2']);
  expect(attributesOf(grid.buses, 'bus-n1')).toEqual({ kv: 400 });
});

it('detaches terminals and equipment that is out of service', async () => {
  const grid = await gridOf(
    model({
      ssh:
        about('Terminal', 'L-2', { connected: false }) +
        about('Equipment', 'town', { inService: false }),
    }),
  );
  expect(attributesOf(grid.lines, 'L').openEnd).toBe('to');
  expect([grid.lines.out, unsuppliedLoads(grid)]).toEqual([1, ['town']]);
});

const steps = { TransformerEnd: '#end1', lowStep: -10, neutralStep: 0, highStep: 10, step: 5 };
const degrees = (radians) => (radians * 180) / Math.PI;
it.each([
  ['RatioTapChanger', { stepVoltageIncrement: 2 }, { tap: near(1.1), x: near(0.1) }],
  [
    'RatioTapChanger',
    { stepVoltageIncrement: 2, TransformerEnd: '#end2' },
    { tap: near(1 / 1.1), x: near(0.121) },
  ],
  ['PhaseTapChangerLinear', { stepPhaseShiftIncrement: 2 }, { tap: 1, shiftDeg: near(10) }],
  [
    'PhaseTapChangerSymmetrical',
    { voltageStepIncrement: 20, xMin: 160, xMax: 320 },
    { shiftDeg: near(degrees(2 * Math.atan(0.5))), x: near(0.14) },
  ],
  [
    'PhaseTapChangerAsymmetrical',
    { voltageStepIncrement: 20, windingConnectionAngle: 90 },
    { tap: near(Math.SQRT2), shiftDeg: near(45) },
  ],
  [
    'PhaseTapChangerTabular',
    { PhaseTapChangerTable: '#table' },
    { tap: near(1.02), shiftDeg: -3, x: near(0.15) },
  ],
])('applies a %s %j', async (type, values, expected) => {
  const row = { PhaseTapChangerTable: '#table', step: 5, ratio: 1.02, angle: -3, x: 50 };
  const table =
    object('PhaseTapChangerTable', 'table') + object('PhaseTapChangerTablePoint', 'row', row);
  const grid = await gridOf(
    model({ eq: table + object(type, 'changer', { ...steps, ...values }) }),
  );
  expect(attributesOf(grid.lines, 'T')).toMatchObject(expected);
});

it('takes coordinates from GL, and puts a border node at the far end of its line', async () => {
  const location = (id, ...points) =>
    object('Location', `at-${id}`, { PowerSystemResources: `#${id}` }) +
    points
      .map(([xPosition, yPosition], sequenceNumber) =>
        object('PositionPoint', `${id}${sequenceNumber}`, {
          Location: `#at-${id}`,
          sequenceNumber,
          xPosition,
          yPosition,
        }),
      )
      .join('');
  const places = location('S', [16, 58]) + location('L', [12, 59], [14, 60], [16, 58]);
  const grid = await gridOf({ ...model(), 'gl.xml': profile('GeographicalLocation', places) });
  expect(attributesOf(grid.buses, 'n4')).toMatchObject({ lon: 16, lat: 58 });
  expect(attributesOf(grid.buses, 'border')).toMatchObject({ lon: 12, lat: 59 });
});

it('makes a DC link of two converters and the lines between them', async () => {
  const dc = (type, id, ...nodes) =>
    nodes
      .map((node) =>
        object(type, `${id}-${node}`, { DCConductingEquipment: `#${id}`, DCNode: `#${node}` }),
      )
      .join('');
  const converter = (id, node, values) =>
    equipment('VsConverter', id, [node], { ratedUdc: 100, poleLossP: 1, ...values }) +
    dc('ACDCConverterDCTerminal', id, `${id}+`, `${id}-`);
  const line = (pole) =>
    object('DCLineSegment', `dc${pole}`, { resistance: 1 }) +
    dc('DCTerminal', `dc${pole}`, `a${pole}`, `b${pole}`);
  const eq =
    converter('a', 'n3', { targetPpcc: 0 }) +
    converter('b', 'n4', { targetPpcc: 101 }) +
    line('+') +
    line('-');
  expect((await gridOf(model({ eq }))).attributes.dcLinks).toMatchObject([
    { from: 'n4', to: 'n3', fromMw: 101, toMw: 97, inService: true },
  ]);
});

it('takes reactive limits of 0 and 0 on a regulating machine as not filled in', async () => {
  const { grid, warnings } = await read(
    'model',
    model({ eq: about('SynchronousMachine', 'G', { minQ: 0, maxQ: 0 }) }),
  );
  expect(attributesOf(grid.generators, 'G')).not.toHaveProperty('maxMvar');
  expect(warnings).toContain('minQ and maxQ are both 0');
});

it('names what it does not model, with the effect', async () => {
  const { grid, warnings } = await read(
    'model',
    model({ eq: equipment('FrequencyConverter', 'F', ['n1', 'n2']) }),
  );
  expect(warnings).toContain('FrequencyConverter objects (1)');
  expect(readingOf(grid).leftOut[0].effect).toBe('they neither conduct nor inject');
});

it('takes the newer of two profiles when it supersedes the older', async () => {
  const newer = model()['a-ssh.xml'].replace('>80<', '>90<').replace('uuid:Steady', 'uuid:New');
  await expect(gridOf({ ...model(), 'b.xml': newer })).rejects.toThrow(
    /b\.xml:5: ConformLoad "town".*"90" here, and "80"/,
  );
  const header =
    '<md:Model.Supersedes rdf:resource="urn:uuid:SteadyStateHypothesis"/></md:FullModel>';
  const grid = await gridOf({ ...model(), 'b.xml': newer.replace('</md:FullModel>', header) });
  expect(attributesOf(grid.loads, 'town').mw).toBe(90);
});

describe('a fault names the file, the object and what to supply', () => {
  it.each([
    [
      'no boundary',
      without('bd.xml'),
      /eq\.xml:\d+: Terminal "L-2".*"border" is in no file; supply the boundary set.*"EquipmentBoundary"/,
    ],
    ['no SSH', without('a-ssh.xml'), /eq\.xml:\d+: .*ConformLoad "town".*supply this model's SSH/],
    [
      'no EQ',
      without('eq.xml'),
      /a-ssh\.xml:4: Breaker "coupler": no file defines it; supply the EQ/,
    ],
    ['only SSH', { 'ssh.xml': model()['a-ssh.xml'] }, /no equipment \(EQ\) profile/],
    [
      'a dangling reference',
      edited('eq.xml', '#_unit', '#_gone'),
      /eq\.xml:\d+: SynchronousMachine "G": its GeneratingUnit "gone" is in no file; supply/,
    ],
    [
      'an unknown version',
      edited('eq.xml', 'CIM100', '2009/CIM-schema-cim14'),
      /eq\.xml:2: unknown CIM version .*cim14.*supply CGMES 2.4.15/,
    ],
    [
      'a bad number',
      edited('eq.xml', '>80<', '>8,0<'),
      /ACLineSegment "L": x must be a number, not "8,0"/,
    ],
    ['a cut file', edited('eq.xml', '</rdf:RDF>', ''), /eq\.xml:\d+: not valid XML/],
    [
      'an entity',
      edited('eq.xml', '?>', '?><!DOCTYPE r [<!ENTITY a "b">]>'),
      /entity declarations are refused/,
    ],
    [
      'a difference model',
      edited('a-ssh.xml', /FullModel/g, 'DifferenceModel'),
      /supply the full model/,
    ],
  ])('%s', (_, files, message) => expect(gridOf(files)).rejects.toThrow(message));

  it('one profile alone', () =>
    expect(read('eq.xml', model()['eq.xml'])).rejects.toThrow(/SSH profile, in one folder or zip/));
});
