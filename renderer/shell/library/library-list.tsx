import { History, Pencil, X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { formatCount } from '../../../core/base/display/numbers';
import { formatDuration } from '../../../core/base/display/time';
import type { LibraryEntry } from '../../../core/base/protocol/library';
import { baseName, openPaths } from '../app/files';
import { IconButton } from '../../shared/ui/button';
import { Confirm } from '../../shared/ui/confirm';
import { closeDialog, Dialog, openDialog } from '../../shared/ui/dialog';
import { EmptyState } from '../../shared/ui/empty-state';
import { library, useLibrary } from './library-store';
import './library.css';
import { Properties } from './properties';

const MOST_SHOWN = 100;

function when(openedAt: string): string {
  const date = new Date(openedAt);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
}

function confirmForget({ path, alias }: LibraryEntry): void {
  const actions = <Confirm>Remove</Confirm>;
  openDialog(
    <Dialog title="Remove from the Library" actions={actions} onSubmit={() => library.forget(path).then(closeDialog)}>
      <p>This forgets the alias, note, view and markers of {alias || baseName(path)}. The file itself stays.</p>
    </Dialog>,
  );
}

function Line({ entry, isMissing }: { entry: LibraryEntry; isMissing: boolean }): ReactElement {
  const { path, alias, note, facts, openedAt } = entry;
  const name = alias || baseName(path);
  return (
    <tr onClick={({ target }) => (target as Element).closest('button') || void openPaths([path])}>
      <td title={path}>
        <div className="library-name">
          <button type="button" className="ellipsis" onClick={() => void openPaths([path])}>
            {name}
          </button>
          {isMissing && <span className="badge warning">not found</span>}
        </div>
        <div className="ellipsis muted">{path}</div>
        {note && <div className="library-note">{note}</div>}
      </td>
      <td className="ellipsis">{facts?.format}</td>
      <td className="ellipsis" title={facts?.kernel}>
        {facts?.kernel ?? '–'}
      </td>
      <td className="numeric">{facts && formatCount(facts.cpus)}</td>
      <td className="numeric">{facts && formatCount(facts.events)}</td>
      <td className="numeric">{facts && formatDuration(facts.durationNs, facts.unit)}</td>
      <td className="numeric muted">{when(openedAt)}</td>
      <td className="library-actions">
        <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => openDialog(<Properties path={path} />)} />
        <IconButton icon={X} label={`Remove ${name} from the library`} onClick={() => confirmForget(entry)} />
      </td>
    </tr>
  );
}

export function LibraryList(): ReactElement | null {
  const { entries } = useLibrary();
  const [search, setSearch] = useState('');
  const [missing, setMissing] = useState<string[]>([]);
  useEffect(() => void library.missing().then(setMissing), []);
  if (!entries) return null;
  const found = entries.filter(({ path, alias, note, facts }) =>
    [path, alias, note, facts?.format, facts?.kernel].join('\n').toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <section className="library" aria-label="Library">
      <div className="library-head">
        <h2>Library</h2>
        {entries.length > 0 && (
          <input
            type="search"
            aria-label="Search the library"
            placeholder="Search"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
      </div>
      {found.length === 0 ? (
        <EmptyState icon={History} title={entries.length > 0 ? 'No trace matches' : 'No traces yet'}>
          Each trace that you open is listed here, and opens again as you left it.
        </EmptyState>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Trace</th>
              <th>Format</th>
              <th>Kernel</th>
              {['CPUs', 'Events', 'Duration', 'Opened'].map((title) => (
                <th key={title} className="numeric">
                  {title}
                </th>
              ))}
              <th>
                <span className="visually-hidden">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {found.slice(0, MOST_SHOWN).map((entry) => (
              <Line key={entry.path} entry={entry} isMissing={missing.includes(entry.path)} />
            ))}
          </tbody>
        </table>
      )}
      {found.length > MOST_SHOWN && <p className="muted">Search to find {found.length - MOST_SHOWN} older ones.</p>}
    </section>
  );
}
