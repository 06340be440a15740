// The elements of an XIIDM file that matter, kept because they refer to one another in any order.
import { quote, type FileError } from '../../grid/errors.js';
import type { Source } from '../input/source.js';
import { plainNumber } from '../input/values.js';
import { walkXml, type XmlElement } from '../input/xml.js';

const NEWEST_MINOR = 17;
const UNUSED = /^(alias|property)$/;

export class Element {
  readonly children: Element[] = [];
  readonly tag: string;
  readonly attributes: XmlElement['attributes'];
  private readonly offset: number;

  constructor(
    private readonly source: Source,
    { name, attributes, offset }: XmlElement,
    readonly parent?: Element,
  ) {
    [this.tag, this.attributes, this.offset] = [name, attributes, offset];
  }

  get id(): string {
    return this.text('id');
  }

  get name(): string | undefined {
    return this.attributes.name?.trim() || undefined;
  }

  fault(reason: string): FileError {
    const { id } = this.attributes;
    const owner = this.parent?.attributes.id;
    const which = id !== undefined ? ` ${quote(id)}` : owner ? ` of ${quote(owner)}` : '';
    return this.source.fault(`${this.tag.slice(0, 60)}${which}: ${reason}`, this.offset);
  }

  /** Gives the grid's complaint about this element its place. */
  placed<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.source.locate(error, this.offset);
    }
  }

  text(name: string): string {
    const text = this.attributes[name];
    if (text === undefined) throw this.fault(`it has no ${name}`);
    return text;
  }

  /** Under the first of its names, which vary by version. */
  optionalNumber(...names: string[]): number | undefined {
    const name = names.find((each) => this.attributes[each] !== undefined);
    const text = name && this.attributes[name]!.trim();
    if (text === undefined || /^(NaN|-?INF(inity)?)$/i.test(text)) return undefined;
    const value = plainNumber(text);
    if (Number.isFinite(value)) return value;
    throw this.fault(`${name} must be a number, not ${quote(text)}`);
  }

  /** Required, unless there is a value for its absence. */
  number(name: string, absent?: number): number {
    const value = this.optionalNumber(name) ?? absent;
    if (value === undefined) throw this.fault(`it has no ${name}`);
    return value;
  }

  flag(name: string, absent = false): boolean {
    const text = this.attributes[name];
    if (text === undefined) return absent;
    if (/^(true|false|1|0)$/.test(text)) return text === 'true' || text === '1';
    throw this.fault(`${name} must be true or false, not ${quote(text)}`);
  }

  child(...tags: string[]): Element | undefined {
    return this.children.find(({ tag }) => tags.includes(tag));
  }

  all(...tags: string[]): Element[] {
    return this.children.filter(({ tag }) => tags.includes(tag));
  }
}

export interface Document {
  version: string;
  /** What networks, substations, voltage levels and topologies hold, in the file's order. */
  members: Element[];
}

const CONTAINER = /^(network|substation|voltageLevel|(node|bus)BreakerTopology)$/;

export function readDocument(source: Source): Document {
  const members: Element[] = [];
  const open: Element[] = [];
  let version = '';
  walkXml(source, {
    open(xml) {
      const parent = open.at(-1);
      const element = new Element(source, xml, parent);
      open.push(element);
      if (parent === undefined) version = versionOf(element);
      else if (UNUSED.test(element.tag)) return;
      else (CONTAINER.test(parent.tag) ? members : parent.children).push(element);
    },
    close: () => void open.pop(),
  });
  return { version, members };
}

function versionOf(root: Element): string {
  const spaces = Object.values(root.attributes).join(' ');
  const [, major, minor] = /\/schema\/iidm\/(?:equipment\/)?(\d+)_(\d+)/.exec(spaces) ?? [];
  if (root.tag !== 'network' || major === undefined) {
    throw root.fault('an XIIDM file starts with a network in the IIDM namespace');
  }
  if (major === '1' && Number(minor) <= NEWEST_MINOR) return `1.${minor}`;
  const remedy = `export it as 1.${NEWEST_MINOR} or earlier (iidm.export.xml.version)`;
  throw root.fault(`unknown XIIDM version ${quote(`${major}.${minor}`)}; ${remedy}`);
}
