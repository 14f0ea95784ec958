import { closest } from 'fastest-levenshtein';
import { matchesGlob } from '../read/events/glob';
import { InputError } from '../read/input/input-error';
import type { EventRequest, PresetName } from '../base/protocol/record';
import { PRESETS, UNCOMMON_EVENTS } from '../base/protocol/record-presets';

export interface EventSelection {
  /** The filter of each `system:name`. */
  events: Map<string, string | undefined>;
  /** What the presets ask for and this kernel lacks. */
  missing: string[];
}

function matching(pattern: string, available: string[]): string[] {
  const qualified = pattern.replace('/', ':').replace(/:$/, ':*');
  const globs = qualified.includes(':') ? [qualified] : [`${pattern}:*`, `*:${pattern}`];
  return available.filter((event) => globs.some((glob) => matchesGlob(glob, event)));
}

function nearest(pattern: string, available: string[]): string {
  const names = /[:/]/.test(pattern) ? available : available.flatMap((event) => event.split(':'));
  return closest(pattern, names);
}

export function selectEvents(presets: PresetName[], requests: EventRequest[], available: string[]): EventSelection {
  const events: EventSelection['events'] = new Map();
  const missing: string[] = [];
  for (const entry of new Set(presets.flatMap((name) => PRESETS[name]))) {
    const patterns = [entry].flat();
    const found = patterns.map((pattern) => matching(pattern, available)).find((names) => names.length > 0);
    if (!found && !UNCOMMON_EVENTS.includes(patterns[0])) missing.push(patterns[0]);
    for (const event of found ?? []) events.set(event, undefined);
  }
  for (const { pattern, filter } of requests) {
    const found = matching(pattern, available);
    if (found.length === 0) {
      const hint = available.length > 0 ? ` Did you mean "${nearest(pattern, available)}"?` : '';
      throw new InputError(`This kernel has no event "${pattern}".${hint}`);
    }
    for (const event of found) {
      const earlier = events.get(event);
      events.set(event, earlier && filter ? `(${earlier}) || (${filter})` : (filter ?? earlier));
    }
  }
  return { events, missing };
}
