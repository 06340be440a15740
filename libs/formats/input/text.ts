import { isUtf8 } from 'node:buffer';
import { FileError, quote } from '../../grid/errors.js';
import { inputName, readBytes } from './bytes.js';
import { Source } from './source.js';

const SAMPLE_BYTES = 4096;

export const NOT_UTF_8 = 'not UTF-8, so read as Windows-1252; if names look wrong, give --encoding';

/** By their first bytes, read as Latin-1. */
const BINARY_FORMATS = [
  ['\x1f\x8b', 'compressed with gzip; unpack it first'],
  ['PK\x03\x04', 'a zip archive or a spreadsheet, not text'],
  ['\xd0\xcf\x11\xe0', 'an Office document, not text'],
  ['MATLAB 5.0', "a binary MAT-file; write it as .m with MATPOWER's savecase"],
  ['%PDF-', 'a PDF document, not text'],
  ['\xff\xfe\0\0', 'in UTF-32; save it as UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32; save it as UTF-8'],
];

/** Bytes 0x80 to 0x9f. TextDecoder reads them as Latin-1 on some releases of Node.js. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a file, or of standard input for `-`, with `\n` line ends and no byte-order mark. */
export async function readText(
  path: string,
  maxBytes: number,
  warn?: (message: string) => void,
  encoding?: string,
): Promise<string> {
  return decodeText(await readBytes(path, maxBytes), inputName(path), warn, encoding);
}

/** As `readText`, for bytes already in hand. */
export function decodeText(
  bytes: Buffer,
  file: string,
  warn?: (message: string) => void,
  encoding?: string,
): string {
  const sample = bytes.toString('latin1', 0, SAMPLE_BYTES);
  const binary = BINARY_FORMATS.find(([signature]) => sample.startsWith(signature));
  if (binary) throw new FileError({ file }, `the file is ${binary[1]}`);

  const wide = utf16Order(sample);
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(sample)?.[1];
  const named = encoding ?? declared;
  let text = wide
    ? new TextDecoder(wide).decode(bytes)
    : named
      ? decodeAs(named, bytes, file)
      : decodeNarrow(bytes, file, warn);
  if (text.slice(0, SAMPLE_BYTES).includes('\0')) {
    throw new FileError({ file }, 'the file is binary, not text');
  }
  // Files joined with `cat` carry a mark at each seam; DOS tools end a file with Ctrl-Z.
  if (text.includes('\ufeff')) text = text.replace(/^\ufeff+/gm, '');
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
}

/** Without a mark, UTF-16 shows as a zero in every other byte of mostly Latin text. */
export function utf16Order(sample: string): 'utf-16le' | 'utf-16be' | undefined {
  if (sample.startsWith('\xff\xfe')) return 'utf-16le';
  if (sample.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = sample.indexOf('\0'); at >= 0; at = sample.indexOf('\0', at + 1)) zeros[at % 2]++;
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** One flag covers all of a command's files, so those that are sound UTF-8 stay so. */
function decodeAs(encoding: string, bytes: Buffer, file: string): string {
  let decoder;
  try {
    decoder = new TextDecoder(
      encoding.replace(/^cp-?(125\d)$/i, 'windows-$1').replace(/^latin-/i, 'latin'),
      { fatal: true },
    );
  } catch {
    throw new FileError(
      { file },
      `unknown encoding ${quote(encoding)}; use a name such as windows-1250`,
    );
  }
  if (decoder.encoding === 'windows-1252' || isUtf8(bytes)) return decodeNarrow(bytes, file);
  try {
    return decoder.decode(bytes);
  } catch {
    throw new FileError({ file }, `the file is not in ${decoder.encoding}`);
  }
}

/** A run of high bytes at a time, so that one stray byte does not garble the UTF-8 around it. */
function decodeNarrow(bytes: Buffer, file: string, warn?: (message: string) => void): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const latin1 = bytes.toString('latin1');
  let firstGuess: number | undefined;
  const text = latin1.replace(/[\x80-\xff]+/g, (run, offset: number) => {
    const raw = Buffer.from(run, 'latin1');
    if (isUtf8(raw)) return raw.toString('utf8');
    firstGuess ??= offset;
    return run.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  });
  new Source(file, latin1, warn).warn(NOT_UTF_8, firstGuess);
  return text;
}
