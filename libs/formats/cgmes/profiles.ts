// Streams a model's files into one set of objects.
import { FileError, quote } from '../../grid/errors.js';
import type { NestedFile } from '../input/nested-files.js';
import { startOf, streamXml, type XmlListener } from '../input/xml-stream.js';
import type { ReadOptions } from '../read-options.js';
import { CIM_SIGNATURE } from './format.js';
import { cimId, localName, readHeader, type Header, type Profile } from './headers.js';
import { CimModel, CimObject } from './objects.js';

/** Never used, and on nearly every object. */
const UNUSED = /^IdentifiedObject\.(?!name$)|^Terminal\.phases$/;

export async function readProfiles(
  path: string,
  files: NestedFile[],
  options: ReadOptions,
): Promise<{ model: CimModel; version: string }> {
  const headers = await currentHeaders(files, options);
  const holding = (...wanted: Profile[]) =>
    headers.filter(({ profiles }) => profiles.size === 0 || wanted.some((p) => profiles.has(p)));
  const [equipment] = holding('EQ');
  if (equipment === undefined) {
    const reason = 'it has no equipment (EQ) profile; supply all the profiles in one folder or zip';
    throw new FileError({ file: path }, reason);
  }
  const model = new CimModel();
  const ids = new Set(headers.map(({ id }) => id));
  const needed = holding('EQ', 'SSH', 'TP').flatMap(({ dependsOn }) => dependsOn);
  model.absentModels = [...new Set(needed)].filter((id) => !ids.has(id));

  const unread = new Set(headers);
  const read = async (...profiles: Profile[]) => {
    for (const header of holding(...profiles)) {
      if (unread.delete(header)) await streamXml(header.file, listener(header, model), options);
    }
  };
  const has = (type: RegExp) => [...model.objects.values()].some((o) => type.test(o.type));
  await read('EQ');
  await read('SSH', 'TP', 'GL');
  if (holding('DL').length > 0 && !has(/^PositionPoint$/)) await read('DL');
  // The solution is not used, but only it has the losses of converters.
  if (holding('SV').length > 0 && has(/^(Cs|Vs)Converter$/)) await read('SV');
  for (const { file, profiles } of unread) {
    if (!profiles.has('other')) continue;
    options.warn?.(
      `${file.path}: not read, since its profile is none of EQ, SSH, TP, SV, GL or DL`,
    );
  }
  return { model, version: equipment.version };
}

/** Without the files that others supersede. */
async function currentHeaders(files: NestedFile[], options: ReadOptions): Promise<Header[]> {
  const headers: Header[] = [];
  for (const file of files) {
    const start = await startOf(file);
    if (CIM_SIGNATURE.test(start))
      headers.push(await readHeader(file, { encoding: options.encoding }));
    else options.warn?.(`${file.path}: not read, since it is not a CIM profile`);
  }
  return headers.filter(({ id, file }) => {
    const newer = headers.find((other) => other.id !== id && other.supersedes.includes(id!));
    if (newer) options.warn?.(`${file.path}: not read, since ${newer.file.path} supersedes it`);
    return newer === undefined;
  });
}

function listener(header: Header, { objects }: CimModel): XmlListener {
  const { file, rdfPrefix, prefixes } = header;
  const describesEquipment = header.profiles.has('EQ');
  const [ID, ABOUT, RESOURCE] = ['ID', 'about', 'resource'].map((name) => rdfPrefix + name);
  /** By tag: a class or a property, or nothing for one that is of no use. */
  const names = new Map<string, string>();
  const nameOf = (tag: string) => {
    let name = names.get(tag);
    if (name === undefined) {
      const local = localName(tag);
      const wanted = prefixes.has(tag.slice(0, -local.length)) && !UNUSED.test(local);
      names.set(tag, (name = wanted ? local.slice(local.indexOf('.') + 1) : ''));
    }
    return name;
  };
  let object: CimObject | undefined;
  let [property, propertyLine] = ['', 0];

  const set = (target: CimObject, value: string) => {
    const earlier = target.values[property];
    if (earlier === undefined) target.values[property] = value;
    else if (earlier !== value && conflicts(target, property, earlier, value)) {
      const values = `${quote(value)} here, and ${quote(earlier)} earlier or in another file`;
      const reason = `${target.label}: its ${property} is ${values}; supply one version of each profile`;
      throw new FileError({ file: file.path, line: propertyLine }, reason);
    }
    property = '';
  };
  return {
    open(tag, attributes, depth, line) {
      if (depth === 3 && object) {
        [property, propertyLine] = [nameOf(tag), line];
        const resource = attributes[RESOURCE] as string | undefined;
        if (property && resource !== undefined) set(object, cimId(resource));
      } else if (depth === 2) {
        object = undefined;
        const type = localName(tag);
        const reference = (attributes[ID] ?? attributes[ABOUT]) as string | undefined;
        if (type === 'FullModel') return;
        if (reference === undefined) {
          const reason = `a ${quote(type)} has neither rdf:ID nor rdf:about`;
          throw new FileError({ file: file.path, line }, reason);
        }
        const id = cimId(reference);
        object = objects.get(id);
        if (!object) objects.set(id, (object = new CimObject(id, type, file.path, line)));
        // Some exporters define equipment with rdf:about too.
        const defines = ID in attributes || (describesEquipment && !object.defined);
        if (defines) Object.assign(object, { defined: true, type, file: file.path, line });
      }
    },
    close(text, depth) {
      if (depth === 3 && object && property) set(object, text.trim());
    },
  };
}

/** Two scenarios in one folder would otherwise be blended without a word. */
function conflicts(object: CimObject, property: string, earlier: string, value: string): boolean {
  if (property === 'name' || /Island$|^Diagram|^VisibilityLayer|^Sv/.test(object.type))
    return false;
  return Number(earlier) !== Number(value) && earlier.toLowerCase() !== value.toLowerCase();
}
