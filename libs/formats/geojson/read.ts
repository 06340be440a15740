import type { Attributes } from '../../grid/attributes.js';
import type { Grid } from '../../grid/grid.js';
import { isObject } from '../../grid/json.js';
import { GraphDraft } from '../graph-draft.js';
import { findInJson } from '../input/json-places.js';
import type { Source } from '../input/source.js';

const textOf = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

/** Points are buses, and features that name a `from` and a `to` bus are lines. */
export function parseGeoJson(source: Source, collection: Attributes): Grid {
  const { features, grid } = collection;
  if (!Array.isArray(features)) throw source.fault('"features" must be a list', 0);
  // The draft's offsets are places in the list, since finding one in the text takes a whole pass.
  const draft = new GraphDraft(source, (place) => findInJson(source, ['features', place]));
  const lists: Record<string, Attributes[]> = { generator: [], load: [], switch: [], dcLink: [] };
  features.forEach((feature: unknown, place) => {
    const { properties, geometry, id: ownId } = isObject(feature) ? feature : ({} as Attributes);
    const { element, ...named } = isObject(properties) ? properties : ({} as Attributes);
    const { type, coordinates } = isObject(geometry) ? geometry : ({} as Attributes);
    const { id = ownId, ...attributes } = named;
    // A user's own points and lines may be labelled load or switch, and stay buses and lines.
    const listed =
      element === 'generator' ||
      element === 'dcLink' ||
      (isObject(grid) && (element === 'load' || element === 'switch'));
    if (listed) lists[element].push(named);
    else if (element === 'bus' || type === 'Point') {
      const [lon, lat] = Array.isArray(coordinates) ? (coordinates as unknown[]) : [];
      draft.addNode(textOf(id ?? attributes.name), { lon, lat, ...attributes }, place);
    } else {
      const { from, to, ...rest } = attributes;
      const ends = {
        source: textOf(from ?? rest.source ?? rest.bus0),
        target: textOf(to ?? rest.target ?? rest.bus1),
      };
      draft.addEdge({ id: textOf(id), ...ends, attributes: rest, offset: place });
    }
  });
  Object.assign(draft.attributes, isObject(grid) ? grid : {}, {
    generators: lists.generator,
    dcLinks: lists.dcLink,
    ...(lists.load.length > 0 && { loads: lists.load }),
    ...(lists.switch.length > 0 && { switches: lists.switch }),
  });
  return draft.finish();
}
