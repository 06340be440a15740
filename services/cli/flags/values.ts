// Kinds of flag that several commands use.
import { Option } from 'commander';
import { whole } from '../../../libs/formats/number-flags.js';
import { LARGEST_SEED } from '../../../libs/graph/random/random.js';

/** The first choice is the default. */
export const oneOf = (flag: string, description: string, choices: readonly string[]): Option =>
  new Option(flag, description).choices(choices).default(choices[0]);

/** May be repeated. The command splits each value, since an id may hold a comma. */
export const ids = (flag: string, description: string): Option =>
  new Option(flag, description).argParser((text, earlier: string[] = []) => [...earlier, text]);

export const seed = (): Option =>
  new Option('--seed <n>', 'of the random numbers').argParser(whole(0, LARGEST_SEED)).default(1);

export const SEED = ['--seed <n>', 'the same seed gives the same result', whole(0), 1] as const;

/** Takes values with commas between them, and the flag more than once. */
export function listOf<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((item) => parse(item))];
}
