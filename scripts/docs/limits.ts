import { readdirSync, readFileSync } from 'node:fs';
import { limits } from '../../libs/grid/limits.js';
import { KIB, MIB } from '../../libs/grid/limits/units.js';
import { code, entry } from './markdown.js';

const FOLDER = 'libs/grid/limits';
const SUBJECT = /^\/\*\* The limits of ([^.]*)\./m;
const LIMIT = /^(?: {2}\/\*\* (.*) \*\/\n)? {2}(\w+): /gm;

type Units = [name: string, size: number][];
const BYTES: Units = [
  ['MiB', MIB],
  ['KiB', KIB],
];
const MILLISECONDS: Units = [
  ['min', 60_000],
  ['s', 1000],
];

function valueOf(name: string, value: number | object): string {
  if (typeof value === 'object')
    return Object.values(value)
      .map((end: number) => valueOf(name, end))
      .join(' to ');
  const units = name.endsWith('Bytes') ? BYTES : name.endsWith('Ms') ? MILLISECONDS : [];
  const unit = units.find(([, size]) => value % size === 0);
  if (unit) return `${value / unit[1]} ${unit[0]}`;
  return value > Number.MAX_SAFE_INTEGER ? value.toExponential() : value.toLocaleString('en-US');
}

function describeSubject(source: string): string[] {
  const subject = SUBJECT.exec(source)?.[1];
  if (!subject) return [];
  const found = [...source.matchAll(LIMIT)]
    .filter(([, , name]) => name in limits)
    .map(([, comment, name]) => ({
      comment: comment?.replace('@deprecated', 'Deprecated.'),
      term: `${code(name)} ${valueOf(name, limits[name as keyof typeof limits])}`,
    }));
  // Those whose names say all share the first entry.
  const plain = found.filter(({ comment }) => !comment).map(({ term }) => term);
  const entries = [
    ...(plain.length > 0 ? [entry(plain.join('; '))] : []),
    ...found.filter(({ comment }) => comment).map(({ term, comment }) => entry(term, comment)),
  ];
  return [[`## ${subject[0].toUpperCase()}${subject.slice(1)}\n`, ...entries].join('\n')];
}

/** Each limit with its value, and the comment that stands above it in the source. */
export function limitList(): string {
  return readdirSync(FOLDER)
    .sort()
    .flatMap((file) => describeSubject(readFileSync(`${FOLDER}/${file}`, 'utf8')))
    .join('\n\n');
}
