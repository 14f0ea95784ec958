import { History } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import type { SqlTable } from '../../../core/base/protocol/sql';
import { EmptyState } from '../../shared/ui/empty-state';
import { usePreferences } from '../../shell/app/preferences';
import { sqlName } from './editor-setup';
import { EXAMPLES } from './examples';
import { HISTORY, historyOf, runQuery } from './run-query';

interface Entry {
  sql: string;
  title?: string;
  note?: string;
  code: string;
}

/** A click runs an entry's query. */
function QueryList({ label, entries }: { label: string; entries: Entry[] }): ReactElement {
  return (
    <ul className="query-list pane-scroll" aria-label={label}>
      {entries.map(({ sql, title, note, code }) => (
        <li key={sql}>
          <button type="button" title={code} onClick={() => void runQuery(sql)}>
            {title && (
              <span className="ellipsis">
                <strong>{printable(title)}</strong> <span className="muted">{note}</span>
              </span>
            )}
            <span className={title ? 'mono muted ellipsis' : 'mono ellipsis'}>
              {printable(code.replace(/\s+/g, ' '))}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function TableList({ tables }: { tables: SqlTable[] }): ReactElement {
  const entries = tables.map(({ name, about, columns }) => ({
    sql: `SELECT * FROM ${sqlName(name)} LIMIT 100`,
    title: name,
    note: about,
    code: columns.join(', '),
  }));
  return <QueryList label="Tables" entries={entries} />;
}

export function ExampleList({ tables }: { tables: SqlTable[] }): ReactElement {
  const offered = EXAMPLES.filter(({ needs }) => needs === undefined || tables.some(({ name }) => name === needs));
  return <QueryList label="Examples" entries={offered.map(({ title, sql }) => ({ title, sql, code: sql }))} />;
}

export function HistoryList(): ReactElement {
  const history = [...new Set(historyOf(usePreferences((preferences) => preferences[HISTORY])))];
  if (history.length > 0) return <QueryList label="History" entries={history.map((sql) => ({ sql, code: sql }))} />;
  return (
    <EmptyState icon={History} title="No query has been run yet">
      Those that succeed are kept here, for every trace.
    </EmptyState>
  );
}
