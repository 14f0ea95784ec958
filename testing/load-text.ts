import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { loadTrace } from '../core/build/load/load-trace';
import type { LoadedTrace } from '../core/build/load/loaded-trace';
import { isDrawn, stateOf } from '../core/build/model/span-word';
import { EDGE, type OpenRequest, State } from '../core/base/protocol/trace';
import { rowName } from '../core/build/contents/describe-rows';
import { arrowAt } from '../core/build/contents/find-arrows';
import { rowLanes, styleOfSpan } from '../core/build/contents/row-lanes';

export { line, switchLine, wakeLine } from './trace-lines';

/** A folder that is removed after the test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'wakeline-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Loads a file with all built-in plugins, and closes it after the test. */
export async function loadFile(path: string, request: Partial<OpenRequest> = {}) {
  const trace = await loadTrace({ path, ...request });
  onTestFinished(() => trace.close());
  return trace;
}

/** Loads trace text. `plugins` are the user's files, by name. */
export function loadText(text: string, plugins: Record<string, string> = {}, request: Partial<OpenRequest> = {}) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'plugins'));
  for (const [name, source] of Object.entries(plugins)) writeFileSync(join(folder, 'plugins', name), source);
  writeFileSync(join(folder, 'trace'), text);
  return loadFile(join(folder, 'trace'), { pluginFolders: [join(folder, 'plugins')], ...request });
}

const STATE_NAMES = Object.keys(State).map((name) => name.toLowerCase());

export function rowsNamed(trace: LoadedTrace, name: string) {
  return trace.model.rows.all.filter((row) => rowName(row) === name);
}

/**
 * What the rows of this name draw, as `FROM-TO STATE` in microseconds after the first event. A label stands in for
 * `running`, `?` marks an unseen end, a tick is `AT LABEL`, and each lane below the first is indented by a space.
 */
export function drawn(trace: LoadedTrace, name: string, roles = ['spans', 'ticks']) {
  const us = (time: number) => (time - trace.events.time(0)) / 1000;
  const lanes = rowsNamed(trace, name).flatMap(rowLanes);
  return lanes
    .filter(({ role }) => roles.includes(role))
    .flatMap(({ lane, role, number, detail }) =>
      Array.from({ length: role === 'ticks' ? lane.length : lane.length - 1 }, (_, index) => index)
        .filter((index) => isDrawn(lane.word(index)))
        .map((index) => {
          const word = lane.word(index);
          const { label } = styleOfSpan(trace.model, detail, word);
          if (role === 'ticks') return `${us(lane.time(index))} ${label}`.trim();
          const what = (stateOf(word) === State.Running && label) || STATE_NAMES[stateOf(word)];
          return `${' '.repeat(number)}${us(lane.time(index))}-${us(lane.time(index + 1))} ${what}${word & EDGE ? '?' : ''}`;
        }),
    );
}

/** All wakes and links, as `FROM > TO @TIME` or `@START-END`. */
export function arrows(trace: LoadedTrace) {
  const us = (time: number) => (time - trace.events.time(0)) / 1000;
  const name = (id: number) => rowName(trace.model.rows.all[id]);
  return trace.model
    .arrowLists()
    .flatMap((list) => Array.from({ length: list.length }, (_, index) => arrowAt(trace.model, list, index)))
    .sort((a, b) => a.fromTime - b.fromTime)
    .map(
      ({ from, to, fromTime, toTime }) =>
        `${name(from)} > ${name(to)} @${us(fromTime)}${toTime === fromTime ? '' : `-${us(toTime)}`}`,
    );
}
