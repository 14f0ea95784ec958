import type { LoadedTrace } from '../core/build/load/loaded-trace';
import { line, loadText } from './load-text';

/** The source of a plugin with these members. They can `log(…)` values, which reach `startLog` through JSON. */
export const pluginWith = (members: string, prelude = '') =>
  `${prelude}export default { ${members} };\nfunction log(value) { globalThis.pluginLog.push(JSON.parse(JSON.stringify(value ?? null, (_, v) => typeof v === 'bigint' ? v + 'n' : v))); }`;

/** Gives the list that plugins log to from now on. */
export function startLog(): unknown[] {
  return ((globalThis as { pluginLog?: unknown[] }).pluginLog = []);
}

/** A trace of these events, a microsecond apart, by task `app-7` on CPU 1. */
export const eventLines = (...events: string[]) => events.map((event, at) => line(at, 1, 'app-7', event)).join('');

/** Runs a plugin of these members on these events. */
export async function runPlugin(members: string, ...events: string[]) {
  const logged = startLog();
  return { logged, trace: await loadText(eventLines(...events), { 'mine.ts': pluginWith(members) }) };
}

export const faultsOf = (trace: LoadedTrace) => trace.info().plugins.flatMap(({ errors }) => errors);
