// What each file says of itself: its version, its profiles and the models that it builds on.
import { FileError, quote } from '../../grid/errors.js';
import type { NestedFile } from '../input/nested-files.js';
import { streamXml } from '../input/xml-stream.js';
import type { ReadOptions } from '../read-options.js';

const PROFILES = {
  EQ: /Equipment|\/Operation|\/ShortCircuit/,
  SSH: /SteadyStateHypothesis/,
  TP: /Topology/,
  SV: /StateVariables/,
  GL: /GeographicalLocation/,
  DL: /DiagramLayout/,
  DY: /Dynamics/,
};

export type Profile = keyof typeof PROFILES | 'other';

export interface Header {
  file: NestedFile;
  version: string;
  /** Empty if the file has no header. */
  profiles: Set<Profile>;
  id?: string;
  dependsOn: string[];
  supersedes: string[];
  /** As this file spells them: that of RDF, and those of CIM and its European extensions. */
  rdfPrefix: string;
  prefixes: Set<string>;
}

const VERSIONS: [RegExp, string][] = [
  [/iec\.ch\/TC57\/\d+\/CIM-schema-cim16#$/, '2.4.15'],
  [/iec\.ch\/TC57\/CIM100#$/, '3.0'],
];

export function cimId(reference: string): string {
  const id = reference.slice(reference.lastIndexOf('#') + 1);
  const bare = id.startsWith('urn:uuid:') ? id.slice(9) : id;
  return bare.startsWith('_') ? bare.slice(1) : bare;
}

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export async function readHeader(file: NestedFile, options: ReadOptions): Promise<Header> {
  let header!: Header;
  let property = '';
  const listener = {
    done: false,
    open(tag: string, attributes: Record<string, string>, depth: number, line: number) {
      if (depth === 1) return void (header = rootHeader(file, attributes, line));
      property = localName(tag);
      const { rdfPrefix } = header;
      if (property === 'DifferenceModel') {
        const reason = 'a difference model cannot be applied; supply the full model';
        throw new FileError({ file: file.path, line }, reason);
      }
      if (depth === 2 && property !== 'FullModel') listener.done = true;
      else if (depth === 2) header.id = cimId(attributes[`${rdfPrefix}about`] ?? '') || undefined;
      const target = cimId(attributes[`${rdfPrefix}resource`] ?? '');
      if (property === 'Model.DependentOn') header.dependsOn.push(target);
      if (property === 'Model.Supersedes') header.supersedes.push(target);
    },
    close(text: string, depth: number) {
      if (depth === 2) listener.done = true;
      if (depth !== 3 || property !== 'Model.profile') return;
      const known = Object.entries(PROFILES).find(([, pattern]) => pattern.test(text));
      header.profiles.add((known?.[0] ?? 'other') as Profile);
    },
  };
  await streamXml(file, listener, options);
  return header;
}

function rootHeader(file: NestedFile, attributes: Record<string, string>, line: number): Header {
  const spaces = Object.entries(attributes)
    .filter(([name]) => /^xmlns(:|$)/.test(name))
    .map(([name, uri]) => ({ prefix: name === 'xmlns' ? '' : `${name.slice(6)}:`, uri }));
  const version = VERSIONS.find(([pattern]) => spaces.some(({ uri }) => pattern.test(uri)))?.[1];
  if (version === undefined) {
    const found = spaces.find(({ uri }) => /TC57\/.*CIM/i.test(uri))?.uri ?? 'none';
    const reason = `unknown CIM version ${quote(found)}; supply CGMES 2.4.15 (cim16) or 3.0 (CIM100)`;
    throw new FileError({ file: file.path, line }, reason);
  }
  const standard = spaces.filter(({ uri }) => /iec\.ch\/TC57\/.*CIM|entsoe\.eu\/CIM/.test(uri));
  return {
    file,
    version,
    profiles: new Set(),
    dependsOn: [],
    supersedes: [],
    rdfPrefix: spaces.find(({ uri }) => uri.includes('rdf-syntax-ns'))?.prefix ?? 'rdf:',
    prefixes: new Set(standard.map(({ prefix }) => prefix)),
  };
}
