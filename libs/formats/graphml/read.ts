// GraphML and GEXF, which differ in little but their words.
import type { Attributes } from '../../grid/attributes.js';
import { quote } from '../../grid/errors.js';
import type { Grid } from '../../grid/grid.js';
import { GraphDraft } from '../graph-draft.js';
import type { Source } from '../input/source.js';
import { booleanOf, plainNumber } from '../input/values.js';
import { walkXml, type XmlElement } from '../input/xml.js';

/** A declared attribute. */
interface Key {
  name?: string;
  /** `node`, `edge`, `graph` or `all`. */
  domain: string;
  type: string;
  standard?: string;
}

const NUMERIC = /^(int|integer|long|float|double|short|byte|bigdecimal)$/;
/** What is passed over, by element name. */
const UNMODELLED = new Map(
  Object.entries({
    hyperedge: 'hyperedges',
    port: 'ports',
    locator: 'graphs in other files',
    spell: 'time spans',
    parent: 'node hierarchies',
    color: 'drawing styles',
    size: 'drawing styles',
    shape: 'drawing styles',
    thickness: 'drawing styles',
  }),
);

export function parseGraphXml(source: Source): Grid {
  const reader = new GraphXmlReader(source);
  walkXml(source, reader);
  return reader.draft.finish();
}

class GraphXmlReader {
  readonly draft: GraphDraft;
  /** By id in GraphML, and by class and id in GEXF. */
  private readonly keys = new Map<string, Key>();
  private readonly defaults: Key[] = [];
  private key: Key | undefined;
  /** The attributes of the open nodes and edges, innermost last. */
  private readonly owners: Attributes[] = [];
  private graphs = 0;

  constructor(private readonly source: Source) {
    this.draft = new GraphDraft(source);
  }

  open({ name, attributes, parent, offset }: XmlElement): void {
    const { draft, source } = this;
    const { id = '' } = attributes;
    const owner = this.owners.at(-1);
    if (parent === undefined && name !== 'graphml' && name !== 'gexf') {
      throw source.fault(
        `XML files other than GraphML and GEXF are not supported; this is ${quote(name)}`,
        offset,
      );
    } else if (name === 'key') {
      const title = attributes['attr.name'] ?? (attributes['yfiles.type'] ? undefined : id);
      this.key = {
        name: title,
        domain: attributes.for ?? 'all',
        type: attributes['attr.type'] ?? '',
      };
      this.keys.set(id, this.key);
    } else if (name === 'attribute') {
      const domain = parent?.attributes.class ?? 'node';
      this.key = { name: attributes.title ?? id, domain, type: attributes.type ?? '' };
      this.keys.set(`${domain} ${id}`, this.key);
    } else if (name === 'graph') {
      if (owner) draft.remarks.simplify('nested graphs, flattened');
      else if (this.graphs++ > 0)
        throw source.fault('a second graph; a file can hold only one', offset);
      if ((attributes.edgedefault ?? attributes.defaultedgetype) === 'directed')
        draft.markDirected();
    } else if (name === 'node' || name === 'edge') {
      const own: Attributes = { label: attributes.label };
      for (const key of this.defaults) {
        if (key.domain === name || key.domain === 'all')
          own[key.name!] = valueOf(key, key.standard!);
      }
      if (name === 'edge') own.weight = attributes.weight ?? own.weight;
      if (attributes.start ?? attributes.end) draft.remarks.passOver('time spans');
      this.owners.push(own);
    } else if (name === 'attvalue' && owner) {
      const reference = `${parent?.parent?.name} ${attributes.for ?? id}`;
      this.assign(owner, reference, attributes.value ?? '', offset);
      if (attributes.start ?? attributes.end)
        draft.remarks.simplify('values over time, as the last one');
    } else if (name === 'position' && owner) {
      owner.x ??= attributes.x;
      owner.y ??= attributes.y;
    } else if (UNMODELLED.has(name)) draft.remarks.passOver(UNMODELLED.get(name)!);
  }

  close({ name, attributes, parent, text, offset }: XmlElement): void {
    const { draft, key } = this;
    const { id, source, target } = attributes;
    const owner = this.owners.at(-1);
    if (name === 'node') draft.addNode(id, this.owners.pop()!, offset);
    else if (name === 'edge')
      draft.addEdge({ id, source, target, attributes: this.owners.pop()!, offset });
    else if (name === 'default' && key?.name !== undefined && key.standard === undefined) {
      key.standard = text;
      this.defaults.push(key);
    } else if (name === 'desc' && parent?.name === 'key' && text === 'JSON') key!.type = 'json';
    else if (name === 'NodeLabel' && owner && text.trim()) owner.label ??= text.trim();
    else if (name === 'data') {
      const ofElement = parent?.name === 'node' || parent?.name === 'edge';
      const ofGraph = !owner && (parent?.name === 'graph' || parent?.name === 'graphml');
      if (ofElement || ofGraph)
        this.assign(owner ?? draft.attributes, attributes.key ?? '', text, offset);
    }
  }

  private assign(owner: Attributes, reference: string, text: string, offset: number): void {
    const key = this.keys.get(reference);
    if (key === undefined)
      throw this.source.fault(`the attribute ${quote(reference)} is not declared`, offset);
    if (key.name === undefined) this.draft.remarks.passOver('drawing styles');
    else if (key.name !== '__proto__') owner[key.name] = valueOf(key, text);
  }
}

/** A value that is not of its declared type stays text. */
function valueOf({ type }: Key, text: string): unknown {
  if (type === 'boolean') return booleanOf(text.trim()) ?? text;
  if (NUMERIC.test(type)) {
    const number = plainNumber(text.trim());
    return Number.isFinite(number) ? number : text.trim();
  }
  try {
    return type === 'json' ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
