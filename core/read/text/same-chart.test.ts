// Each pair of files holds one recording. In the trace.dat files of fixtures/pairs, unused symbols are removed.
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadFile } from '../../../testing/load-text';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { rowName } from '../../build/contents/describe-rows';
import { arrowAt } from '../../build/contents/find-arrows';
import { isDrawn } from '../../build/model/span-word';
import { EDGE, STATE_MASK } from '../../base/protocol/trace';
import { rowLanes, styleOfSpan } from '../../build/contents/row-lanes';
import { PerfDataReader } from '../perf-data/perf-data-reader';

type Mark = { what: string; times: number[] };

/** All spans, ticks and arrows, in lists whose order does not depend on the rounding of times. */
function chartOf(trace: LoadedTrace) {
  const { model } = trace;
  const origin = Number(trace.info().originNs);
  const titleOf = (id: number): string => {
    const row = model.rows.all[id];
    return `${row.parent ? `${titleOf(row.parent.id)}/` : ''}${rowName(row)} ${row.pid}`;
  };
  const chart = new Map<string, Mark[]>();
  const add = (list: string, what: string, ...times: number[]) => {
    if (!chart.has(list)) chart.set(list, []);
    chart.get(list)?.push({ what, times: times.map((time) => origin + time) });
  };
  for (const row of model.rows.all) {
    add(titleOf(row.id), 'row');
    for (const { lane, role, number, detail } of rowLanes(row)) {
      for (let index = 0; index < lane.length - (role === 'ticks' ? 0 : 1); index++) {
        const word = lane.word(index);
        const what = `${word & (STATE_MASK | EDGE)} ${styleOfSpan(model, detail, word).label}`;
        const times = [lane.time(index), lane.time(role === 'ticks' ? index : index + 1)];
        if (isDrawn(word)) add(`${titleOf(row.id)}: ${role} ${number}`, what, ...times);
      }
    }
  }
  for (const list of model.arrowLists()) {
    for (let index = 0; index < list.length; index++) {
      const { from, to, fromTime, toTime } = arrowAt(model, list, index);
      add(`${titleOf(from)} > ${titleOf(to)}`, 'arrow', fromTime, toTime);
    }
  }
  return chart;
}

test.each([
  ['player.txt', 'player.dat', 500],
  ['pairs/names.txt', 'pairs/names.dat', 500],
  ['pairs/names.report.txt', 'pairs/names.dat', 500],
  ['pairs/function.txt', 'pairs/function.dat', 500],
  ['pairs/perf-sched.script.txt', 'pairs/perf-sched.data', 0],
])('%s draws what %s does, to within %d ns', async (textFile, binaryFile, rounding) => {
  // perf script does not print the flags, by which perf.data also shows the wakes of unrecorded interrupts.
  const flags = vi.spyOn(PerfDataReader.prototype, 'context').mockReturnValue(undefined);
  onTestFinished(() => flags.mockRestore());
  const text = chartOf(await loadFile(`fixtures/${textFile}.zst`));
  const binary = chartOf(await loadFile(`fixtures/${binaryFile}.zst`));
  expect([...text.keys()].sort()).toEqual([...binary.keys()].sort());
  expect([...binary.values()].flat().length).toBeGreaterThan(1000);

  const differences = [...binary].flatMap(([list, marks]) => {
    const others = text.get(list) ?? [];
    const same = (mark: Mark, other?: Mark) =>
      mark.what === other?.what && mark.times.every((time, end) => Math.abs(time - other.times[end]) <= rounding);
    const first = marks.findIndex((mark, index) => !same(mark, others[index]));
    if (first >= 0) return [`${list}: ${JSON.stringify(others[first])} for ${JSON.stringify(marks[first])}`];
    return others.length === marks.length ? [] : [`${list}: ${others.length} marks for ${marks.length}`];
  });
  expect(differences).toEqual([]);
});
