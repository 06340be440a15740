// A small CGMES model: a machine behind a transformer, two busbars, a load and a line to the border.
import { strToU8, zipSync } from 'fflate';

const NAMESPACES = {
  '2.4.15': 'http://iec.ch/TC57/2013/CIM-schema-cim16#',
  '3.0': 'http://iec.ch/TC57/CIM100#',
};

/** A value that starts with `#` is a reference. */
export function object(type, id, values = {}, key = 'ID') {
  const properties = Object.entries(values).map(([name, value]) =>
    String(value).startsWith('#')
      ? `<cim:${type}.${name} rdf:resource="#_${value.slice(1)}"/>`
      : `<cim:${type}.${name}>${value}</cim:${type}.${name}>`,
  );
  return `<cim:${type} rdf:${key}="${key === 'ID' ? '' : '#'}_${id}">${properties.join('')}</cim:${type}>\n`;
}

export const about = (type, id, values) => object(type, id, values, 'about');

export const profile = (name, body, { version = '3.0', id = name, header = '' } = {}) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="${NAMESPACES[version]}" xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
<md:FullModel rdf:about="urn:uuid:${id}"><md:Model.profile>http://example.org/${name}/1</md:Model.profile>${header}</md:FullModel>
${body}</rdf:RDF>
`;

export const equipment = (type, id, nodes, values = {}) =>
  object(type, id, values) +
  nodes
    .map((node, place) =>
      object('Terminal', `${id}-${place + 1}`, {
        ConductingEquipment: `#${id}`,
        sequenceNumber: place + 1,
        ConnectivityNode: `#${node}`,
      }),
    )
    .reverse()
    .join('');

const node = (id, level) =>
  object('ConnectivityNode', id, { ConnectivityNodeContainer: `#${level}` });
const end = (endNumber, values) =>
  object('PowerTransformerEnd', `end${endNumber}`, {
    PowerTransformer: '#T',
    Terminal: `#T-${endNumber}`,
    endNumber,
    ...values,
  });
const limit = (id, kind, normalValue, more) =>
  object('OperationalLimitType', `${id}-type`, { kind: `#LimitKind.${kind}`, ...more }) +
  object('CurrentLimit', id, {
    OperationalLimitSet: '#set',
    OperationalLimitType: `#${id}-type`,
    normalValue,
  });

const BOUNDARY =
  object('BaseVoltage', 'kv400', { nominalVoltage: 400 }) +
  object('Line', 'tie') +
  node('border', 'tie');

const EQUIPMENT = [
  object('BaseVoltage', 'kv20', { nominalVoltage: 20 }),
  object('Substation', 'S', { name: 'Åby &amp; Sund' }),
  object('VoltageLevel', 'high', {
    name: '400 kV',
    Substation: '#S',
    BaseVoltage: '#kv400',
    highVoltageLimit: 420,
  }),
  object('VoltageLevel', 'low', { Substation: '#S', BaseVoltage: '#kv20' }),
  object('Bay', 'bay', { VoltageLevel: '#high' }),
  ...[node('n1', 'high'), node('n2', 'high'), node('n3', 'bay'), node('n4', 'low')],
  equipment('BusbarSection', 'A', ['n1'], { name: 'Busbar A' }),
  equipment('BusbarSection', 'B', ['n2']),
  equipment('Breaker', 'coupler', ['n1', 'n2'], { normalOpen: true }),
  equipment('Disconnector', 'isolator', ['n2', 'n3'], { normalOpen: false }),
  equipment('ConformLoad', 'town', ['n3'], { name: 'Town' }),
  object('GeneratingUnit', 'unit', { maxOperatingP: 300 }),
  object('RegulatingControl', 'avr', { mode: '#Kind.voltage', Terminal: '#A-1' }),
  equipment('SynchronousMachine', 'G', ['n4'], {
    GeneratingUnit: '#unit',
    RegulatingControl: '#avr',
  }),
  equipment('PowerTransformer', 'T', ['n1', 'n4']),
  end(2, { ratedU: 20, r: 0, x: 0 }),
  end(1, { ratedU: 400, r: 1.6, x: 160 }),
  equipment('ACLineSegment', 'L', ['n1', 'border'], {
    r: 16,
    x: 80,
    bch: 1e-4,
    BaseVoltage: '#kv400',
  }),
  equipment('EquivalentInjection', 'abroad', ['border']),
  object('OperationalLimitSet', 'set', { Terminal: '#L-1' }),
  limit('permanent', 'patl', 1000, { acceptableDuration: 45000 }),
  limit('temporary', 'tatl', 1200, { acceptableDuration: 600 }),
  limit('tripping', 'tc', 10, {}),
].join('');

const STATE = [
  about('Breaker', 'coupler', { open: false }),
  about('ConformLoad', 'town', { p: 80, q: 10 }),
  about('SynchronousMachine', 'G', { p: -100, q: -5, controlEnabled: true, referencePriority: 1 }),
  about('RegulatingControl', 'avr', { enabled: true, targetValue: 410 }),
  about('EquivalentInjection', 'abroad', { p: 20, q: 0 }),
].join('');

/** The files, with more objects in the equipment or the state. */
export const model = ({ eq = '', ssh = '', version = '3.0' } = {}) => ({
  'a-ssh.xml': profile('SteadyStateHypothesis', STATE + ssh, { version }),
  'bd.xml': profile('EquipmentBoundary', BOUNDARY, { version }),
  'eq.xml': profile('CoreEquipment', EQUIPMENT + eq, {
    version,
    header: '<md:Model.DependentOn rdf:resource="urn:uuid:EquipmentBoundary"/>',
  }),
});

export const zipped = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, data]) => [
        name,
        typeof data === 'string' ? strToU8(data) : data,
      ]),
    ),
  );
