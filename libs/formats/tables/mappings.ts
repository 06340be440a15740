import { InputError, quote } from '../../grid/errors.js';
import { spelling } from '../input/values.js';
import { eventFields, vocabulary, type Role } from './vocabulary.js';

interface Mapping {
  text: string;
  role?: Role;
  field: string;
  header: string;
  used: boolean;
}

const ROLES = /^(bus|line|transformer|link|generator|load|switch|event|point)(?:e?s)?\.(.+)$/i;
/** Without a table's name, these could be meant for the grid or for the event log. */
const SHARED_FIELDS = ['id', 'from', 'to', 'circuit', 'bus'];

/** The user's `[table.]field=Header` options, and whether each has found its column. */
export class Mappings {
  private readonly all: Mapping[];

  constructor(texts: string[] = []) {
    this.all = texts.map((text) => {
      const [, target, header] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (!target?.trim()) {
        throw new InputError(
          `--column takes field=Header, such as loadMw=Peak, not ${quote(text)}`,
        );
      }
      const [, role, name = target.trim()] = ROLES.exec(target.trim()) ?? [];
      const known = Object.values(vocabulary).flatMap((fields) => Object.keys(fields));
      const field = known.find((each) => spelling(each) === spelling(name)) ?? name;
      const table = role?.toLowerCase() as Role | undefined;
      return { text, role: table, field, header: header.trim(), used: header.trim() === '' };
    });
  }

  /** Those that can apply to a table. A field that no table has is a free-form attribute. */
  of(role: Role): Mapping[] {
    const has = (fields: object, field: string) => Object.hasOwn(fields, field);
    const free = (field: string) =>
      role !== 'event' &&
      !Object.entries(vocabulary).some(
        ([other, fields]) => other !== 'point' && has(fields, field),
      );
    return this.all.filter((mapping) =>
      mapping.role
        ? mapping.role === role
        : has(vocabulary[role], mapping.field) || free(mapping.field),
    );
  }

  /** Refuses a mapping that was surely meant for this input and matched nothing. */
  conclude(
    input: 'grid' | 'events' | 'points',
    file: string,
    warn?: (message: string) => void,
  ): void {
    for (const { text, role, field, header, used } of this.all) {
      if (used || (role === 'point' && input !== 'points')) continue;
      const message = `${file}: no column is named ${quote(header)}, for --column ${text}`;
      const forEvents = role ? role === 'event' : Object.hasOwn(eventFields, field);
      if (!role && SHARED_FIELDS.includes(field)) warn?.(message);
      else if (forEvents === (input === 'events')) throw new InputError(message);
    }
  }
}
