import type { Finding } from '../../../base/protocol/findings';
import { rowName } from '../../../build/contents/describe-rows';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { diagnose } from '../../findings/diagnose';
import { beginSlice } from '../../slices';
import { listedTable } from './cell-buffer';
import { columnsOf, type Table, type Value } from './table';

const COLUMNS = columnsOf({
  rank: 'small',
  cause: 'text',
  row_id: 'small',
  pid: 'integer',
  comm: 'text',
  culprit_id: 'small',
  culprit_pid: 'integer',
  culprit_comm: 'text',
  late_ns: 'integer',
  count: 'integer',
  start_ns: 'time',
  end_ns: 'time',
  sentence: 'text',
  advice: 'text',
});

/** As `wakeline diagnose` gives them, each with the times of its worst case. */
export function findingsTable(trace: LoadedTrace): Table {
  let findings: Finding[] | undefined;
  const named = (id: number | undefined): Value[] => {
    const row = id === undefined ? undefined : trace.model.rows.all[id];
    return [id, row?.pid, row && rowName(row)];
  };
  return listedTable('findings', 'What was late, and why: the worst first', COLUMNS, function* () {
    for (let steps = diagnose(trace), over = beginSlice(); findings === undefined;) {
      const step = steps.next();
      if (step.done) findings = step.value.findings;
      if (!over()) continue;
      yield undefined;
      over = beginSlice();
    }
    for (const [index, { cause, row, culprit, lateNs, count, cases, sentence, advice }] of findings.entries()) {
      const worst = [cases[0]?.from, cases[0]?.to];
      yield [index + 1, cause, ...named(row), ...named(culprit), Math.round(lateNs), count, ...worst, sentence, advice];
    }
  });
}
