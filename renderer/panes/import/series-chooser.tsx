import { type ReactElement, useState } from 'react';
import { formatCount } from '../../../core/base/display/numbers';
import type { SeriesEntry } from '../../../core/base/protocol/import';
import { Button } from '../../shared/ui/button';

const MOST_SHOWN = 600;

interface SeriesChooserProps {
  series: SeriesEntry[];
  /** `undefined` is all, also those that the list lacks. */
  chosen: string[] | undefined;
  onChange(chosen: string[] | undefined): void;
}

const groupOf = ({ category, subcategory }: SeriesEntry): string => [category, subcategory].filter(Boolean).join(' / ');

export function SeriesChooser({ series, chosen, onChange }: SeriesChooserProps): ReactElement {
  const [filter, setFilter] = useState('');
  const keys = new Set(chosen ?? series.map(({ key }) => key));
  const matching = series.filter((entry) =>
    `${groupOf(entry)} ${entry.name}`.toLowerCase().includes(filter.toLowerCase()),
  );
  const groups = new Map<string, SeriesEntry[]>();
  for (const entry of matching.slice(0, MOST_SHOWN)) {
    groups.set(groupOf(entry), [...(groups.get(groupOf(entry)) ?? []), entry]);
  }

  const choose = (entries: SeriesEntry[], on: boolean): void => {
    const changed = new Set(entries.map(({ key }) => key));
    const next = series.map(({ key }) => key).filter((key) => (changed.has(key) ? on : keys.has(key)));
    onChange(next.length === series.length ? undefined : next);
  };
  const box = (label: string, entries: SeriesEntry[]): ReactElement => {
    const count = entries.filter(({ key }) => keys.has(key)).length;
    return (
      <label key={label}>
        <input
          type="checkbox"
          checked={count === entries.length}
          ref={(input) => void (input && (input.indeterminate = count > 0 && count < entries.length))}
          onChange={(event) => choose(entries, event.target.checked)}
        />
        {label}
      </label>
    );
  };

  return (
    <section className="series-chooser" aria-label="Series">
      <div className="series-bar">
        <strong>Series</strong>
        <span className="muted">
          {formatCount(series.filter(({ key }) => keys.has(key)).length)} of {formatCount(series.length)}
        </span>
        <span className="spacer" />
        <input
          aria-label="Filter series"
          placeholder="Filter"
          value={filter}
          onChange={(event) => setFilter(event.target.value)}
        />
        <Button onClick={() => choose(matching, true)}>All</Button>
        <Button onClick={() => choose(matching, false)}>None</Button>
      </div>
      <div className="series-list">
        {[...groups].map(([name, entries]) => (
          <div key={name} className="series-group" role="group" aria-label={name || 'Series without a category'}>
            {name && box(name, entries)}
            <div>{entries.map((entry) => box(entry.name, [entry]))}</div>
          </div>
        ))}
        {matching.length === 0 && <p className="muted">No series has this name.</p>}
        {matching.length > MOST_SHOWN && (
          <p className="muted">{formatCount(matching.length - MOST_SHOWN)} more. Filter to see them.</p>
        )}
      </div>
    </section>
  );
}
