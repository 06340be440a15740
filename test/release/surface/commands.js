// The commands, with their arguments and flags.
import { below, entry } from './entries.js';

/** A parser is known by which of these it lets through. */
const SAMPLES = ['-1', '0', '0.5', '1', '2', '100', '100000', 'text'];

function parses({ parseArg }, text) {
  try {
    parseArg(text, undefined);
    return true;
  } catch {
    return false;
  }
}

function valueEntry(input, optional, spellings = []) {
  const samples = input.parseArg && SAMPLES.filter((text) => parses(input, text));
  const some = input.argChoices ?? (samples?.includes('text') ? undefined : samples);
  const values = some?.map((text) => JSON.stringify(text)) ?? ['string'];
  const isSwitch = input.flags && !input.required && !input.optional;
  const kinds = [...(isSwitch ? ['no value'] : values), ...spellings];
  if (input.variadic) kinds.push('several');
  return entry('takes', kinds, { optional: optional || undefined, default: input.defaultValue });
}

export function commandSurface(command, path = command.name()) {
  const surface = { [path]: entry('takes', ['command', ...command.aliases()]) };
  for (const [index, argument] of command.registeredArguments.entries())
    surface[below(path, `argument ${index + 1}`)] = valueEntry(argument, !argument.required);
  for (const option of command.options) {
    const spellings = [option.short, option.envVar].filter(Boolean);
    surface[below(path, option.long)] = valueEntry(option, !option.mandatory, spellings);
  }
  const commands = command.commands.map((inner) =>
    commandSurface(inner, `${path} ${inner.name()}`),
  );
  return Object.assign(surface, ...commands);
}
