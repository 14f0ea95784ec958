import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadText } from '../../../testing/load-text';
import { damagedSchedules, schedules } from '../../../testing/schedules';
import { explain } from '../../ask/why/explain';
import type { Lane } from './lane';
import { cpuOf, isDrawn, isOnCpu } from './span-word';

const RUNS = { seed: 20261221, numRuns: 25 };

const spansOf = (lane: Lane) =>
  Array.from({ length: Math.max(0, lane.length - 1) }, (_, at) => ({
    from: lane.time(at),
    to: lane.time(at + 1),
    word: lane.word(at),
  }));

test('time on a CPU is what the schedule gave', () =>
  fc.assert(
    fc.asyncProperty(schedules, async ({ lines, onCpuUs }) => {
      const { model } = await loadText(lines.join(''));
      for (const { pid, onCpuNs } of model.rows.tasks) expect(onCpuNs).toBe(1000 * (onCpuUs.get(pid) ?? 0));
    }),
    RUNS,
  ));

test.each([
  ['whole', schedules],
  ['damaged', damagedSchedules],
])('in a %s trace states never overlap, a CPU runs one task, and blame sums to the interval', (_, traces) =>
  fc.assert(
    fc.asyncProperty(traces as typeof damagedSchedules, async ({ lines }) => {
      const trace = await loadText(lines.join(''));
      const { tasks, cpus } = trace.model.rows;
      const runs = tasks.flatMap(({ lane }) =>
        spansOf(lane).filter(({ word, from, to }) => isOnCpu(word) && to > from),
      );
      for (const cpu of cpus.keys()) {
        const here = runs.filter(({ word }) => cpuOf(word) === cpu).sort((a, b) => a.from - b.from);
        expect(here.filter((run, at) => at > 0 && run.from < here[at - 1].to)).toEqual([]);
      }

      for (const task of tasks) {
        const spans = spansOf(task.lane);
        expect(spans.filter(({ from, to }) => to < from)).toEqual([]);
        expect(isDrawn(task.lane.length > 0 ? task.lane.word(task.lane.length - 1) : 0)).toBe(false);
        for (const absence of spans.filter(({ word, from, to }) => !isOnCpu(word) && to > from).slice(0, 12)) {
          const { from, to, blame, steps } = explain(trace, task, absence.from, Infinity);
          expect(from <= absence.from && to >= absence.to).toBe(true);
          expect(blame.reduce((sum, { ns }) => sum + ns, 0)).toBe(to - from);
          expect([...steps.map((step) => step.from), to]).toEqual([from, ...steps.map((step) => step.to)]);
        }
      }
    }),
    RUNS,
  ),
);
