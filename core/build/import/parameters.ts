import { closest, distance } from 'fastest-levenshtein';
import type { Importer, ImportParameter } from '../../base/plugin-api/importer';
import { UsageError } from '../../read/input/input-error';
import type { ParameterEntry } from '../../base/protocol/import';
import { plainNumber } from './locale-numbers';

export type ParameterValues = Record<string, ImportParameter['default']>;

const COMMON: Record<string, ImportParameter> = {
  interval: { default: 1, description: 'Seconds between samples that have no timestamps' },
  offset: { default: 0, description: 'Seconds to add to every time' },
  time_zone: { default: 'local', description: 'Of times that name none: local, UTC, +01:00 or Europe/Berlin' },
  date_order: { default: 'auto', description: 'How to read 01/02/24', choices: ['auto', 'dmy', 'mdy', 'ymd'] },
  decimal: { default: 'auto', description: 'The decimal mark, as in 1.234', choices: ['auto', 'point', 'comma'] },
  encoding: { default: 'auto', description: 'Of the text, such as utf-8, windows-1250 or shift_jis' },
};

/** The importer's own, and then those that all have. */
export function parametersOf(importer: Importer): ParameterEntry[] {
  const own = importer.parameters ?? {};
  return [...Object.entries(own), ...Object.entries(COMMON).filter(([name]) => !Object.hasOwn(own, name))].map(
    ([name, { description, choices, default: value }]) => ({
      name,
      description,
      choices,
      default: value,
      common: !Object.hasOwn(own, name),
    }),
  );
}

/** Ends a sentence about a name that does not exist. */
export function suggest(name: string, known: string[]): string {
  const nearest = known.length > 0 ? closest(name, known) : undefined;
  const near = nearest !== undefined && distance(name, nearest) <= Math.max(2, name.length / 3);
  return near ? `did you mean ${nearest}?` : `there are ${known.join(', ') || 'none'}.`;
}

function parseValue(entry: ParameterEntry, text: string): ImportParameter['default'] {
  const refuse = (expected: string): never => {
    throw new UsageError(`The parameter ${entry.name} must be ${expected}, not "${text}".`);
  };
  if (entry.choices && !entry.choices.includes(text)) refuse(`one of ${entry.choices.join(', ')}`);
  if (typeof entry.default === 'string') return text;
  if (typeof entry.default === 'boolean') {
    return /^(true|yes|on|1)$/i.test(text) || (/^(false|no|off|0)$/i.test(text) ? false : refuse('true or false'));
  }
  const value = Number(plainNumber(text, () => (text.includes(',') ? refuse('a number such as 1.5') : '.')));
  if (!Number.isFinite(value)) refuse('a number');
  return entry.name === 'interval' && value <= 0 ? refuse('more than 0') : value;
}

export function resolveParameters(importer: Importer, typed: Record<string, string> = {}): ParameterValues {
  const entries = parametersOf(importer);
  const values: ParameterValues = Object.fromEntries(entries.map((entry) => [entry.name, entry.default]));
  for (const [name, text] of Object.entries(typed)) {
    const entry = entries.find((candidate) => candidate.name === name);
    if (!entry) {
      throw new UsageError(
        `The ${importer.name} importer has no parameter "${name}"; ${suggest(name, Object.keys(values))}`,
      );
    }
    values[name] = parseValue(entry, text);
  }
  return values;
}

/** The values of the parameters that all importers have. One that an importer gave another type has its default. */
export function commonValues(values: ParameterValues): Record<string, string> {
  return Object.fromEntries(
    Object.entries(COMMON).map(([name, { default: usual, choices }]) => {
      const fits = typeof values[name] === typeof usual && (choices?.includes(String(values[name])) ?? true);
      return [name, String(fits ? values[name] : usual)];
    }),
  );
}
