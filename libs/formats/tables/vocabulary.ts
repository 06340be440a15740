// The usual names of columns, without case, spacing or punctuation, the likeliest first.
// A name that ends in * counts only with a unit, as `load*` does in "Load (Mvar)" and "Mvar load".

import { attributeRules, type ElementKind } from '../../grid/attributes.js';

export type Role =
  | 'bus'
  | 'line'
  | 'transformer'
  | 'link'
  | 'generator'
  | 'load'
  | 'switch'
  | 'dcLink'
  | 'grid'
  | 'event'
  | 'point';

/** What one unit is in ours. The impedance units need the line's bases as well. */
export type Units = Record<string, number>;

export interface Field {
  /** None for a field that goes only by its own name, exactly as it is written. */
  names: string[];
  units?: Units;
}

const MW = { mw: 1, kw: 1e-3, gw: 1e3, w: 1e-6 };
const MVAR = { mvar: 1, kvar: 1e-3 };
const MVA = { mva: 1, kva: 1e-3, mw: 1, kw: 1e-3 };
/** In seconds. */
export const DURATION: Units = Object.fromEntries(
  Object.entries({
    's sec secs second seconds': 1,
    'm min mins minute minutes': 60,
    'h hr hrs hour hours': 3600,
    'd day days': 86_400,
  }).flatMap(([words, seconds]) => words.split(' ').map((word) => [word, seconds])),
);
const KV = { kv: 1, v: 1e-3 };
const KM = {
  km: 1,
  m: 1e-3,
  metres: 1e-3,
  meters: 1e-3,
  mi: 1.609344,
  miles: 1.609344,
  ft: 3.048e-4,
};
const PU = { pu: 1, perunit: 1 };
const DEG = { deg: 1, degree: 1, degrees: 1, rad: 180 / Math.PI };
export const OHMS: Units = { ohm: 1, ohms: 1, ω: 1 };
export const OHMS_PER_KM: Units = { ohmperkm: 1, ohmkm: 1, ohmskm: 1, ωkm: 1 };
export const SIEMENS: Units = { siemens: 1, s: 1, us: 1e-6, µs: 1e-6, μs: 1e-6 };
const IMPEDANCE = { ...PU, '%': 0.01, ...OHMS, ...OHMS_PER_KM };

const field = (names: string, units?: Units): Field => ({ names: names.split(' '), units });

/** Users' columns named like these may mean something else, so they need the exact name. */
const exactFields = (kind: ElementKind): Record<string, Field> =>
  Object.fromEntries(
    Object.entries(attributeRules[kind])
      .filter(([, { since }]) => since !== undefined)
      .map(([name]) => [name, { names: [] }]),
  );

export const TEXT_FIELDS = [
  'id',
  'from',
  'to',
  'bus',
  'line',
  'generator',
  'load',
  'switch',
  'element',
  'name',
  'circuit',
  'cause',
  'time',
  'date',
  'start',
  'end',
  'point',
];

/** Each head with each tail, where `-` is nothing. */
const joined = (heads: string, tails: string) =>
  heads
    .split(' ')
    .flatMap((head) => tails.split(' ').map((tail) => (head + tail).replaceAll('-', '')))
    .join(' ');

const ID = 'id uid - number no num nr code key';
const end = (words: string, others: string) =>
  field(
    [
      joined(joined(words, 'bus node - station substation'), ID),
      joined(joined('bus node', words), '- id'),
      others,
      joined(joined(words, 'bus node - station substation'), 'name'),
    ].join(' '),
  );

const from = end(
  'from source',
  'bus0 fbus src origin hvbus busa bus1 node1 nodea sendingbus startbus startnode von',
);
const to = end(
  'to target',
  'bus1 tbus dst dest destination lvbus busb bus2 node2 nodeb receivingbus endbus endnode nach',
);
const circuit = field('circuit ckt circuitid cktid circuitno circuitnumber cct');
const home = field(`${joined('bus node', ID)} busi genbus busname substation station`);

const status = {
  inService: field('inservice status brstatus genstatus active closed online enabled state'),
  outOfService: field('outofservice normallyopen open'),
};

const load = {
  loadMw: field('loadmw load demand pd pload pl pset peakload activeload activepower p* mw', MW),
  loadMvar: field(
    'loadmvar qd qload ql qset reactiveload reactivepower load* demand* q* mvar',
    MVAR,
  ),
};

const bus = {
  ...exactFields('bus'),
  id: field(`${joined('bus node', ID)} busi id uid key number ${joined('substation station', ID)}`),
  name: field('name busname nodename substationname stationname label'),
  ...status,
  kv: field(
    'kv basekv vnom nominalvoltage nomkv basevoltage voltagelevel voltage vbase vn* un* v*',
    KV,
  ),
  ...load,
  lat: field('lat latitude', DEG),
  lon: field('lon lng long longitude', DEG),
  x: field('x'),
  y: field('y'),
  busType: field('bustype type control'),
  shuntMw: field('shuntmw gs shuntg shunt*', MW),
  shuntMvar: field('shuntmvar bs shuntb shunt*', MVAR),
  vm: field('vm vmag voltagemagnitude voltage* v*', PU),
  vaDeg: field('vadeg va vangle vang voltageangle angle', DEG),
  minVm: field('minvm vmin vmagpumin', PU),
  maxVm: field('maxvm vmax vmagpumax', PU),
  area: field('area busarea areanumber areanum'),
  zone: field('zone zonenumber zonenum'),
};

const line = (words: string) => ({
  ...exactFields('line'),
  from,
  to,
  id: field(`${joined(words, 'id uid')} id uid key ${joined(words, '- number no code')}`),
  name: field(`name ${joined(words, 'name')} label`),
  circuit,
  ...status,
  r: field('r resistance brr', IMPEDANCE),
  x: field('x reactance brx', IMPEDANCE),
  b: field('b susceptance charging brb', { ...PU, ...SIEMENS }),
  ratingMva: field(
    'ratingmva rating contrating ratea ratinga rate1 snom pnom capacity limit thermallimit normalrating mva',
    MVA,
  ),
  shortTermMva: field('shorttermmva rateb ratingb rate2 lterating shorttermrating', MVA),
  emergencyMva: field('emergencymva ratec ratingc rate3 sterating emergencyrating', MVA),
  tap: field('tap ratio trratio tapratio turnsratio', PU),
  shiftDeg: field('shiftdeg shift phaseshift angle', DEG),
  lengthKm: field('lengthkm length* linelength* len* distance* *', KM),
  weight: field('weight'),
});

const generator = {
  ...exactFields('generator'),
  bus: home,
  id: field(`genuid uid id key ${joined('generator gen unit', ID)}`),
  name: field('name generatorname genname unitname plantname label'),
  ...status,
  mw: field('mw pg pgen pset inj output dispatch generation p gen*', MW),
  mvar: field('mvar qg qgen qset q inj* output* gen*', MVAR),
  maxMw: field('maxmw pmax pnom capacity maxp installedcapacity max*', MW),
  minMw: field('minmw pmin minp min*', MW),
  maxMvar: field('maxmvar qmax maxq max*', MVAR),
  minMvar: field('minmvar qmin minq min*', MVAR),
  vm: field('vm vg vsetpoint vset vs voltagesetpoint', PU),
  baseMva: field('basemva mbase'),
  unitType: field('unittype'),
  fuel: field('fuel fueltype carrier'),
};

const ELEMENT = 'element equipment asset device component facility object';
const WHEN = 'time datetime timestamp date at -';

/** Those of an event that are not an element's attributes. */
export const eventFields = {
  type: field('eventtype event action operation type status state newstatus newstate inservice'),
  kind: field(`kind ${joined(ELEMENT, 'type kind class')} type`),
  line: field(joined('line branch transformer', `${ID} name`)),
  generator: field(joined('generator gen unit', `${ID} name`)),
  load: field(joined('load', `${ID} name`)),
  switch: field(joined('switch breaker', `${ID} name`)),
  element: field(joined(ELEMENT, `${ID} name`)),
  time: field('time timestamp datetime eventtime eventtimestamp eventdatetime occurredat when', {
    utc: 1,
    local: 1,
  }),
  date: field('date eventdate day', { utc: 1, local: 1 }),
  start: field(joined('start outagestart actualstart begin out timeout outage', WHEN), {
    utc: 1,
    local: 1,
  }),
  end: field(
    joined(
      'end outageend actualend restored restore restoration timein return returntoservice returnedtoservice backinservice rts actualreturn finish until',
      WHEN,
    ),
    {
      utc: 1,
      local: 1,
    },
  ),
  duration: field('duration outageduration outagelength downtime', DURATION),
  // Last, so that a lone "Status" is the type.
  ticketStatus: field(
    `${joined('outage ticket request approval permit work', 'status state')} status state`,
  ),
  cancelled: field('cancelled canceled withdrawn'),
  cause: field('cause reason outagecause causecode description comment'),
};

const dcPowers = ['fromMw', 'toMw', 'fromMvar', 'toMvar'].map(
  (name) => [name, field(name.toLowerCase())] as const,
);
const branch = line('line branch edge transformer link');

/** In an event log, an attribute goes by its own name only. */
const eventAttributes = [bus, branch, generator].flatMap((fields) =>
  Object.entries(fields)
    .filter(([name]) => !['outOfService', 'unitType', 'fuel'].includes(name))
    .map(
      ([name, own]) =>
        [
          name,
          own.names.length === 0
            ? own
            : field(name.toLowerCase(), name.length > 1 ? own.units : undefined),
        ] as const,
    ),
);

export const vocabulary: Record<Role, Record<string, Field>> = {
  bus,
  line: branch,
  transformer: line('transformer trafo branch line'),
  link: line('link'),
  generator,
  load: {
    bus: home,
    id: field('loadid id uid key'),
    name: field('name loadname label'),
    inBusLoad: { names: [] },
    aliasId: { names: [] },
    ...status,
    ...load,
    loadMw: field(`${load.loadMw.names.join(' ')} p`, MW),
    loadMvar: field(`${load.loadMvar.names.join(' ')} q`, MVAR),
  },
  switch: {
    from,
    to,
    id: field(`id uid key ${joined('switch breaker', ID)}`),
    name: field('name switchname breakername label'),
    ...status,
    switchType: field('switchtype type kind'),
  },
  dcLink: { from, to, id: branch.id, ...status, ...Object.fromEntries(dcPowers) },
  grid: { name: field('name'), baseMva: field('basemva sbase') },
  event: {
    ...eventFields,
    ...Object.fromEntries(eventAttributes),
    id: field('eventid id outageid uid recordid'),
    bus: field(joined('bus node', `${ID} name`)),
    from: field(from.names.filter((name) => name !== 'source' && name !== 'origin').join(' ')),
    to: field(to.names.filter((name) => name !== 'target').join(' ')),
    circuit,
    openEnd: field('openend'),
    switchType: field('switchtype'),
  },
  point: {
    point: field(joined('point tag signal', `${ID} name`)),
    kind: eventFields.kind,
    element: eventFields.element,
    quantity: field('quantity attribute measurement'),
    scale: field('scale scalefactor multiplier factor'),
    offset: field('offset'),
    deadband: field('deadband'),
    open: field('open openvalue'),
    closed: field('closed closedvalue close'),
    silenceSeconds: field('silenceseconds silence timeout maxage', DURATION),
  },
};

/** A header needs all the fields of one of these lists. */
export const required: Record<Role, string[][]> = {
  bus: [['id'], ['name']],
  line: [['from', 'to']],
  transformer: [['from', 'to']],
  link: [['from', 'to']],
  generator: [['bus']],
  load: [
    ['bus', 'loadMw'],
    ['bus', 'inBusLoad'],
  ],
  switch: [['from', 'to']],
  dcLink: [['from', 'to', 'fromMw', 'toMw']],
  grid: [['baseMva']],
  event: [['type'], ['start'], ['time', 'end'], ['time', 'duration']],
  point: [['point', 'kind', 'element', 'quantity']],
};
