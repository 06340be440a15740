// XML that is too large to hold as one text.
import { isUtf8 } from 'node:buffer';
import { SaxesParser } from 'saxes';
import { FileError } from '../../grid/errors.js';
import { limits } from '../../grid/limits.js';
import type { NestedFile } from './nested-files.js';
import type { ReadOptions } from '../read-options.js';
import { decodeText, NOT_UTF_8, utf16Order } from './text.js';
import { ENTITIES_REFUSED } from './xml.js';

export interface XmlListener {
  /** The root has depth 1. The name keeps its prefix. */
  open(name: string, attributes: Record<string, string>, depth: number, line: number): void;
  /** The text is that after the element's last child. */
  close(text: string, depth: number): void;
  /** Once true, the rest of the file is not read. */
  readonly done?: boolean;
}

/** Entities are never expanded, and nothing is ever fetched. */
export async function streamXml(
  file: NestedFile,
  listener: XmlListener,
  options: ReadOptions,
): Promise<void> {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  let [depth, text, blankLines, started] = [0, '', 0, false];
  const fault = (reason: string) =>
    new FileError({ file: file.path, line: parser.line + blankLines }, reason);
  parser.on('error', ({ message }) => {
    if (!listener.done) throw fault(`not valid XML: ${message.slice(0, 200)}`);
  });
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw fault(ENTITIES_REFUSED);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (listener.done) return;
    if (++depth > limits.nestingDepth) {
      throw fault(`elements nest deeper than ${limits.nestingDepth} levels`);
    }
    text = '';
    listener.open(name, attributes, depth, parser.line + blankLines);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', () => {
    if (!listener.done) listener.close(text, depth--);
    text = '';
  });
  for await (let piece of decoded(file, options)) {
    if (!started) {
      // Editors and templates leave blank lines above the declaration.
      const blank = /^\s*/.exec(piece)![0];
      blankLines += blank.split('\n').length - 1;
      piece = piece.slice(blank.length);
      started = piece !== '';
    }
    parser.write(piece);
    if (listener.done) return;
  }
  parser.close();
}

/** The first piece of a file as text, good enough to tell its format by. */
export async function startOf(file: NestedFile): Promise<string> {
  for await (const bytes of file.stream()) return bytes.toString('latin1').replaceAll('\0', '');
  return '';
}

const END_OF_TAG = 0x3e;

/** Narrow text is cut after a tag, so that no piece ends inside a character. */
async function* decoded(file: NestedFile, options: ReadOptions): AsyncIterable<string> {
  let decode: ((bytes: Buffer) => string) | undefined;
  let wide = false;
  const held: Buffer[] = [];
  for await (const bytes of file.stream()) {
    if (!decode) {
      const start = bytes.toString('latin1', 0, 1024);
      const order = utf16Order(start);
      wide = order !== undefined;
      decode = order ? wideDecoder(order) : narrowDecoder(start, file.path, options);
    }
    const cut = wide ? bytes.length : bytes.lastIndexOf(END_OF_TAG) + 1;
    if (cut > 0) yield decode(Buffer.concat([...held.splice(0), bytes.subarray(0, cut)]));
    held.push(bytes.subarray(cut));
  }
  if (decode) yield decode(Buffer.concat(held)).replace('\x1a', '');
}

function wideDecoder(order: string): (bytes: Buffer) => string {
  const decoder = new TextDecoder(order);
  return (bytes) => decoder.decode(bytes, { stream: true });
}

function narrowDecoder(
  start: string,
  path: string,
  options: ReadOptions,
): (bytes: Buffer) => string {
  const encoding = options.encoding ?? /<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(start)?.[1];
  let warned = false;
  const warn = () => {
    if (!warned) options.warn?.(`${path}: ${NOT_UTF_8}`);
    warned = true;
  };
  return (bytes) => (isUtf8(bytes) ? bytes.toString() : decodeText(bytes, path, warn, encoding));
}
