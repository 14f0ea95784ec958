import { Database, Play, Square } from 'lucide-react';
import type { ReactElement } from 'react';
import { SQL_CANCELLED, type SqlTable } from '../../../core/base/protocol/sql';
import { Button } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { keyLabel } from '../../shell/commands/keys';
import { ChoiceBar } from '../statistics/choice-bar';
import { DrawingList } from './drawing-list';
import { QueryEditor } from './query-editor';
import { ExampleList, HistoryList, TableList } from './query-lists';
import { QueryResult } from './query-result';
import { type Side, useSql } from './query-store';
import { runQuery, stopQuery } from './run-query';
import './query.css';

const SIDES: Record<Side, string> = { result: 'Result', tables: 'Tables', examples: 'Examples', history: 'History' };

const askTables = ({ info, queries }: OpenTrace): ReturnType<OpenTrace['queries']['sqlTables']> | undefined =>
  info.complete ? queries.sqlTables() : undefined;

function Outcome(): ReactElement {
  const running = useSql((state) => state.running);
  const fault = useSql((state) => state.ran?.fault);
  if (running) return <EmptyState title="The query is running…">The first one on a table also fills it.</EmptyState>;
  if (fault?.message === SQL_CANCELLED) return <EmptyState icon={Square} title="The query was stopped" />;
  if (fault) {
    return (
      <div className="pane-scroll">
        <p className="query-fault mono" role="alert">
          {fault.message}
        </p>
      </div>
    );
  }
  return (
    <EmptyState icon={Database} title="No query has been run">
      Write one, or choose an example. A line with a time leads to the timeline.
    </EmptyState>
  );
}

function Answers({ tables }: { tables: SqlTable[] | undefined }): ReactElement {
  const { complete } = useTrace().info;
  const side = useSql((state) => state.side);
  const ran = useSql((state) => (state.running ? undefined : state.ran));
  const bar = (
    <ChoiceBar label="Show" choices={SIDES} chosen={side} onChoose={(chosen) => useSql.setState({ side: chosen })} />
  );
  if (side === 'result' && ran?.result) return <QueryResult ran={ran} result={ran.result} bar={bar} />;
  return (
    <>
      <div className="pane-bar">{bar}</div>
      {!complete && <EmptyState title="Queries can be run once the trace has been read" />}
      {complete && side === 'result' && <Outcome />}
      {tables && side === 'tables' && <TableList tables={tables} />}
      {tables && side === 'examples' && <ExampleList tables={tables} />}
      {complete && side === 'history' && <HistoryList />}
    </>
  );
}

export function QueryPane(): ReactElement {
  const { complete } = useTrace().info;
  const running = useSql((state) => state.running);
  const isEmpty = useSql((state) => state.text.trim() === '');
  const { value: answer, error } = useQuery(askTables);
  const trouble = error ?? answer?.fault?.message;
  if (trouble !== undefined) {
    return (
      <EmptyState icon={Database} title="Queries cannot be run">
        {trouble}
      </EmptyState>
    );
  }
  return (
    <div className="query">
      <div className="pane query-writing">
        <div className="pane-bar">
          {running ? (
            <Button icon={Square} onClick={stopQuery}>
              Stop
            </Button>
          ) : (
            <Button kind="primary" icon={Play} disabled={!complete || isEmpty} onClick={() => void runQuery()}>
              Run
            </Button>
          )}
          <kbd>{keyLabel('Ctrl+Enter')}</kbd>
          <DrawingList />
        </div>
        <QueryEditor tables={answer?.value} />
      </div>
      <div className="pane">
        <Answers tables={answer?.value} />
      </div>
    </div>
  );
}
