import { isObject } from '../../grid/json.js';
import type { GridFormat, JsonFormat } from '../grid-format.js';
import { parseJson } from '../input/json-file.js';
import { Source } from '../input/source.js';

const SIGNATURE = /^\s*(\{\s*["}]|\[\s*[[{\]])/;

/** graphology's serialised graph, and `others` for a document that has no `nodes`. */
export const jsonIncluding = (others: JsonFormat[]): GridFormat => ({
  name: 'JSON',
  text: {
    extensions: ['.json', '.geojson'],
    matches: (start) => SIGNATURE.test(start),
    async read(source, options) {
      const text = others.reduce((all, { asJson }) => asJson?.(all) ?? all, source.text);
      const json = parseJson(text === source.text ? source : new Source(source.file, text));
      if (isObject(json) && json.nodes === undefined) {
        const format = others.find(({ matches }) => matches(json));
        if (format) return format.read(source, json, options);
      }
      return (await import('./read.js')).gridOfJson(source, json);
    },
  },
});
