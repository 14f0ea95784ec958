import type { SpanSubject } from '../../base/protocol/compare';
import type { Nanoseconds, TimeRange } from '../../base/protocol/trace';
import { groupOf } from '../../build/contents/describe-rows';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { NO_EVENT } from '../../build/model/lane';
import { Cpu, type ModelRow, Task, UNNAMED } from '../../build/model/rows';
import { isDrawn } from '../../build/model/span-word';
import type { Work } from '../slices';
import { walkSpans } from '../spans/walk-spans';
import type { Periods } from './periods';
import { addName, poolOf } from './pools';
import { joinSamples, SampleList } from './samples';

type Gathered = Omit<SpanSubject, 'lengths'> & { list: SampleList };

const topOf = (row: ModelRow): ModelRow => (row.parent === undefined ? row : topOf(row.parent));

function eventAt({ events, types }: LoadedTrace, row: ModelRow, time: Nanoseconds): string | undefined {
  for (const lane of row.spans?.lanes() ?? []) {
    for (let index = lane.indexFrom(time); index < lane.length && lane.time(index) === time; index++) {
      if (isDrawn(lane.word(index)) && lane.event(index) !== NO_EVENT)
        return types[events.type(lane.event(index))].name;
    }
  }
  return undefined;
}

export function* digestSpans(trace: LoadedTrace, range: TimeRange, periods: Periods): Work<SpanSubject[]> {
  const { model } = trace;
  const subjects = new Map<string, Gathered>();

  function subjectOf(row: ModelRow, label: string, from: Nanoseconds): Gathered {
    const top = topOf(row);
    const ofTask = top instanceof Task || top instanceof Cpu;
    const name = ofTask || label === row.name ? label : `${row.name}: ${label}`;
    const owner = ofTask && top.name !== UNNAMED ? poolOf(top.name) : undefined;
    const kind = groupOf(row, model) === 'irq' ? 'interrupt' : ofTask && row.name === 'syscalls' ? 'syscall' : 'span';
    // dup2 and dup3 are no pool, nor are the calls that are known only by their numbers.
    const pool = kind === 'syscall' ? name : poolOf(name);
    const key = JSON.stringify([kind, pool, owner]);
    let subject = subjects.get(key);
    if (subject === undefined) {
      subject = { kind, pool, owner, names: [], event: eventAt(trace, row, from), list: new SampleList(periods) };
      subjects.set(key, subject);
    }
    addName(subject, name);
    return subject;
  }

  let lastRow: ModelRow | undefined;
  const ofRow = new Map<string, SampleList>();
  yield* walkSpans(trace, {
    range,
    rows: model.rows.all.filter((row) => row.spans !== undefined),
    wanted: () => true,
    visit({ row, name, from, to, edge }) {
      if (edge) return;
      if (row !== lastRow) ofRow.clear();
      lastRow = row;
      let list = ofRow.get(name);
      if (list === undefined) ofRow.set(name, (list = subjectOf(row, name, from).list));
      list.add(row, from, to);
    },
  });

  const finished: SpanSubject[] = [];
  for (const { list, ...subject } of subjects.values()) {
    finished.push({ ...subject, lengths: list.finish() });
    yield;
  }
  return finished;
}

export function joinSpans(all: SpanSubject[]): SpanSubject {
  return { ...all[0], lengths: joinSamples(all.map(({ lengths }) => lengths)) };
}
