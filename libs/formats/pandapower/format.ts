import { isObject } from '../../grid/json.js';
import type { JsonFormat } from '../grid-format.js';

export const pandapowerJson: JsonFormat = {
  matches: (json) =>
    json._class === 'pandapowerNet' || (isObject(json.bus) && '_object' in json.bus),
  read: async (source, json) => (await import('./network.js')).parsePandapower(source, json),
};
