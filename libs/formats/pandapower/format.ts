import { isObject } from '../../grid/json.js';
import type { GridFormat, JsonFormat } from '../grid-format.js';

const SHEET_LIST = 'xl/workbook.xml';
/** Python writes these bare. No string spans lines, so one that ends a line is a value. */
const NOT_FINITE = /(?<= )(NaN|-?Infinity)(?=,?$)/gm;

export const pandapowerJson: JsonFormat = {
  asJson: (text) =>
    text.slice(0, 200).includes('"pandapowerNet"') ? text.replace(NOT_FINITE, 'null') : text,
  matches: (json) =>
    json._class === 'pandapowerNet' || (isObject(json.bus) && '_object' in json.bus),
  read: async (source, json, options) =>
    (await import('./json.js')).parsePandapower(source, json, options),
};

export const pandapowerWorkbook: GridFormat = {
  name: 'pandapower .xlsx',
  files: {
    async matches(files) {
      if (!files.names.includes(SHEET_LIST)) return false;
      const sheets = (await files.read(SHEET_LIST)).toString();
      return ['bus', 'dtypes'].every((name) => sheets.includes(` name="${name}"`));
    },
    read: async (files, options) =>
      (await import('./workbook.js')).readPandapowerWorkbook(files, options),
  },
};
