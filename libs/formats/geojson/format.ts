import type { JsonFormat } from '../grid-format.js';

export const geoJson: JsonFormat = {
  matches: (json) => json.type === 'FeatureCollection',
  read: async (source, json) => (await import('./read.js')).parseGeoJson(source, json),
};
