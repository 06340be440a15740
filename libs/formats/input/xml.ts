import { SaxesParser } from 'saxes';
import { limits } from '../../grid/limits.js';
import type { Source } from './source.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  /** The text directly inside it; whole once it closes. */
  text: string;
  offset: number;
  parent?: XmlElement;
}

export interface XmlVisitor {
  open?(element: XmlElement): void;
  close?(element: XmlElement): void;
}

export const ENTITIES_REFUSED =
  'XML entity declarations are refused, as they can expand without limit';

/** Streams a document's elements. Entities are never expanded, and nothing is ever fetched. */
export function walkXml(source: Source, visitor: XmlVisitor): void {
  // Editors and templates leave blank lines above the declaration.
  const start = Math.max(0, source.text.search(/\S/));
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  const here = () => Math.max(0, start + parser.position - 1);
  let element: XmlElement | undefined;
  let depth = 0;
  const addText = (text: string) => {
    if (element) element.text += text;
  };
  parser.on('error', ({ message }) => {
    throw source.syntaxFault(
      `not valid XML: ${message.slice(0, 200)}`,
      Math.min(here(), source.text.length),
    );
  });
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('<!ENTITY')) return;
    throw source.syntaxFault(ENTITIES_REFUSED, source.text.indexOf('<!ENTITY'));
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > limits.nestingDepth) {
      throw source.syntaxFault(`elements nest deeper than ${limits.nestingDepth} levels`, here());
    }
    const local = name.slice(name.indexOf(':') + 1);
    element = { name: local, attributes, text: '', offset: here(), parent: element };
    visitor.open?.(element);
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    visitor.close?.(element!);
    element = element!.parent;
    depth--;
  });
  parser.write(source.text.slice(start)).close();
}
