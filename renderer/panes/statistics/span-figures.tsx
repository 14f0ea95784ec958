import { type ReactElement, useCallback, useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatCount } from '../../../core/base/display/numbers';
import type { PageRequest } from '../../../core/base/protocol/page';
import type { Scope } from '../../../core/base/protocol/scope';
import type { NamedSpans, SpanQuestion } from '../../../core/base/protocol/spans';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { type Column, Table } from '../../shared/ui/table';
import { usePages } from '../../shared/ui/use-pages';
import { CaseChart } from './case-chart';
import { caseColumn, countColumn, durationColumn, fullName, keyed } from './columns';
import { Figures, NoFigures } from './figures';
import { goToCase, subjectOfCase } from './go-to-case';
import { Awaited } from './range-note';
import { useStatistics } from './statistics-store';

const MOST_SELF_FIRST = { column: 'selfNs', descending: true };

const longest = ({ maxAt, maxNs }: NamedSpans): TimeRange => ({ from: maxAt, to: maxAt + maxNs });

function SpanCases({ question }: { question: SpanQuestion }): ReactElement {
  const { name, bin } = useStatistics();
  const { value } = useQuery(
    useCallback(({ queries }: OpenTrace) => queries.spanCases({ ...question, name, bin }), [question, name, bin]),
  );
  return (
    <CaseChart
      cases={value}
      noun="span"
      first={name === undefined ? 'Span' : 'Row'}
      bin={bin}
      onBin={(bin) => useStatistics.setState({ bin })}
    />
  );
}

export function SpanFigures({ scope, interrupts }: { scope: Scope; interrupts: boolean }): ReactElement {
  const { rows, info } = useTrace();
  const { unit } = info;
  const { pattern, unnumbered, name: chosen } = useStatistics();
  const label = interrupts ? 'IRQs' : 'Spans';
  const question = useMemo(
    () => ({ ...scope, interrupts, unnumbered: unnumbered && !interrupts, pattern: pattern.trim() }),
    [scope, interrupts, unnumbered, pattern],
  );
  const ask = useCallback(
    async ({ queries }: OpenTrace, page: PageRequest) => ({ question, ...(await queries.spansByName(question, page)) }),
    [question],
  );
  const { value, pages, error } = usePages(label, MOST_SELF_FIRST, ask);
  const columns = useMemo((): Column<NamedSpans>[] => {
    const width = unit === 'ns' ? 72 : undefined;
    const time = (key: 'totalNs' | 'selfNs' | 'p50Ns' | 'p99Ns', title: string): Column<NamedSpans> =>
      keyed<NamedSpans>(
        key,
        durationColumn(title, unit, (spans) => spans[key], width),
      );
    const render = ({ name, row, rows: count }: NamedSpans): ReactElement => {
      const path = fullName(rows[rows[row].pid > 0 ? (rows[row].parent ?? row) : row], rows);
      const where = printable(count > 1 ? `${formatCount(count)} rows` : path === name ? '' : path);
      return (
        <span title={`${printable(name)}\n${where}`}>
          {printable(name)} <span className="muted">{where}</span>
        </span>
      );
    };
    return [
      { id: 'name', title: 'Name', value: ({ name }) => name, render },
      { ...countColumn('Count', ({ count }: NamedSpans) => count), id: 'count', width: 70 },
      time('totalNs', 'Total'),
      time('selfNs', 'Self'),
      time('p50Ns', 'Median'),
      time('p99Ns', 'p99'),
      keyed<NamedSpans>('maxNs', caseColumn('Longest', unit, longest, unit === 'ns' ? 78 : undefined)),
    ];
  }, [rows, unit]);
  if (!value || !pages) return <Awaited error={error} />;
  if (value.length === 0 && value.question.pattern)
    return <NoFigures scope={value.question} what="spans of that name" />;
  if (value.length === 0 && interrupts)
    return <NoFigures scope={value.question} what="interrupts" events="irq_handler_*, softirq_* and irq_vectors" />;
  if (value.length === 0) {
    return (
      <NoFigures scope={value.question} what="spans">
        Markers, calls, work items, disk requests and the spans of your plugins are summed here.
      </NoFigures>
    );
  }
  return (
    <Figures scope={value.question}>
      <Table
        {...{ label, columns }}
        items={pages}
        itemKey={({ name }) => name}
        defaultSort={MOST_SELF_FIRST}
        isSelected={({ name }) => name === chosen}
        onSelect={(spans, event) => {
          useStatistics.setState({ name: spans.name, bin: undefined });
          goToCase(spans.row, longest(spans), event);
        }}
        onActivate={() => showPane('details')}
        subjectOf={(spans) => subjectOfCase(spans.row, longest(spans))}
      />
      <SpanCases question={value.question} />
    </Figures>
  );
}
