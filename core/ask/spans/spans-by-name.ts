import { patternOrText } from '../../base/display/pattern';
import type { Cases } from '../../base/protocol/cases';
import type { NamedSpans, SpanQuestion } from '../../base/protocol/spans';
import { State } from '../../base/protocol/trace';
import { groupOf } from '../../build/contents/describe-rows';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Work } from '../slices';
import { CaseList, percentile } from '../tables/case-list';
import { rowsIn } from '../tables/scoped-rows';
import { type SpanWalk, walkSpans } from './walk-spans';

const namer = ({ unnumbered }: SpanQuestion): ((name: string) => string) =>
  unnumbered ? (name) => name.replace(/(?:#|(?<= ))\d{1,20}$/, '#') : (name) => name;

function walkAsked(trace: LoadedTrace, question: SpanQuestion & { name?: string }, visit: SpanWalk['visit']): Work {
  const { range, cpus, interrupts, name } = question;
  const nameOf = namer(question);
  const { model } = trace;
  const pattern = patternOrText(question.pattern ?? '');
  return walkSpans(trace, {
    range,
    cpus,
    rows: rowsIn(model, question).filter(
      (row) => row.spans !== undefined && (interrupts === undefined || (groupOf(row, model) === 'irq') === interrupts),
    ),
    wanted: (found) => (name === undefined ? pattern.test(found) : nameOf(found) === name),
    visit: (span) => void (span.edge || visit(span)),
  });
}

/** The most self time first. */
export function* spansByName(trace: LoadedTrace, question: SpanQuestion): Work<NamedSpans[]> {
  const { range } = question;
  const nameOf = namer(question);
  const byName = new Map<string, { sums: NamedSpans; lengths: number[]; lastRow: number }>();
  yield* walkAsked(trace, question, ({ name: label, row, from, to, selfNs }) => {
    const name = nameOf(label);
    let entry = byName.get(name);
    if (entry === undefined) {
      const sums = { name, count: 0, totalNs: 0, selfNs: 0, p50Ns: 0, p99Ns: 0, maxNs: -1, maxAt: 0, row: 0, rows: 0 };
      byName.set(name, (entry = { sums, lengths: [], lastRow: -1 }));
    }
    const { sums } = entry;
    sums.count = entry.lengths.push(to - from);
    sums.totalNs += Math.min(to, range.to) - Math.max(from, range.from);
    sums.selfNs += selfNs;
    if (row.id !== entry.lastRow) sums.rows++;
    entry.lastRow = row.id;
    if (to - from < sums.maxNs || (to - from === sums.maxNs && from >= sums.maxAt)) return;
    sums.maxNs = to - from;
    sums.maxAt = from;
    sums.row = row.id;
  });
  for (const { sums, lengths } of byName.values()) {
    sums.p50Ns = percentile(lengths, 50);
    sums.p99Ns = percentile(lengths, 99);
    yield;
  }
  return Array.from(byName.values(), ({ sums }) => sums).sort((a, b) => b.selfNs - a.selfNs);
}

export function* spanCases(trace: LoadedTrace, question: SpanQuestion & { name?: string; bin?: number }): Work<Cases> {
  const cases = new CaseList(question.bin);
  yield* walkAsked(trace, question, ({ row, from, to, name }) => cases.add(row.id, from, to, State.Running, name));
  return cases.finish();
}
