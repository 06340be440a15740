import { cgmes } from './cgmes/format.js';
import { edgeList } from './edge-list/format.js';
import { geoJson } from './geojson/format.js';
import { gml } from './gml/format.js';
import { graphXml } from './graphml/format.js';
import type { GridFormat } from './grid-format.js';
import { jsonIncluding } from './json/format.js';
import { matpower } from './matpower/format.js';
import { pandapowerJson, pandapowerWorkbook } from './pandapower/format.js';
import { psseRaw } from './psse/format.js';
import { pypsa } from './pypsa/format.js';
import { tables } from './tables/format.js';
import { ucte } from './ucte/format.js';
import { unsupportedFormats } from './unsupported-formats.js';
import { xiidm } from './xiidm/format.js';

/**
 * The first format that matches reads the input, so a particular one stands above a general one.
 * A known extension narrows the choice to its formats, of which the last takes what none matches.
 */
export const gridFormats: GridFormat[] = [
  matpower,
  jsonIncluding([geoJson, pandapowerJson]),
  psseRaw,
  gml,
  cgmes,
  ucte,
  xiidm,
  graphXml,
  ...unsupportedFormats,
  edgeList,
  pandapowerWorkbook,
  pypsa,
  tables,
];
