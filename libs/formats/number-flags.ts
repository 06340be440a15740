// Parsers of a flag's number, for the command line and the scripts.
import { InvalidArgumentError } from 'commander';

type Parser = (text: string) => number;

function inRange(
  what: string,
  accepts: (value: number) => boolean,
  low: number,
  high: number,
): Parser {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (accepts(value) && value >= low && value <= high) return value;
    const range = high === Infinity ? `${low} up` : `${low} to ${high}`;
    throw new InvalidArgumentError(`It must be ${what} from ${range}.`);
  };
}

export const whole = (low: number, high = Infinity): Parser =>
  inRange('a whole number', Number.isSafeInteger, low, high);

export const decimal = (low: number, high = Infinity): Parser =>
  inRange('a number', Number.isFinite, low, high);
