import { ChevronDown, ChevronUp, Search } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { formatCount } from '../../../core/base/display/numbers';
import { Button, IconButton } from '../../shared/ui/button';
import { LIST_ID } from '../events/event-list';
import { chooseKind, findNext, setSought } from './search';
import { type Count, kindOf, KINDS, useSearch } from './search-store';
import './search.css';

export const SEARCH_ID = 'search';

const TITLES = { tasks: 'Tasks', spans: 'Spans', events: 'Events' };

const countText = ({ hits, done }: Count): string => `${formatCount(hits)}${done < 1 ? '…' : ''}`;

function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
  if (event.key === 'Enter') findNext(event.shiftKey ? -1 : 1);
  else if (event.key !== 'Escape') return;
  else {
    setSought('');
    (document.getElementById(LIST_ID) ?? document.querySelector<HTMLElement>('.plot canvas'))?.focus();
  }
  event.preventDefault();
}

export function SearchBox(): ReactElement {
  const search = useSearch();
  const { text, counts, at } = search;
  const kind = kindOf(search);
  const count = counts[kind];
  const isNone = count?.hits === 0 && count.done === 1;
  const offered = KINDS.filter((each) =>
    counts[each] ? counts[each].hits > 0 || counts[each].done < 1 : each === 'events' && count,
  );
  return (
    <div className="search" role="search">
      {offered.map((each) => (
        <Button
          key={each}
          kind="quiet"
          aria-pressed={each === kind}
          onClick={() => {
            chooseKind(each);
            document.getElementById(SEARCH_ID)?.focus();
          }}
        >
          {TITLES[each]} {counts[each] && <span className="badge">{countText(counts[each])}</span>}
        </Button>
      ))}
      <label className="icon-input">
        <Search aria-hidden />
        <input
          id={SEARCH_ID}
          aria-label="Search tasks, spans and events"
          placeholder="Search tasks, spans, events"
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={({ target }) => setSought(target.value)}
          onKeyDown={onKeyDown}
        />
        {text === '' && <kbd aria-hidden>/</kbd>}
        <span className={isNone ? 'error-text' : 'muted'} role="status">
          {isNone ? 'No match' : count && at !== undefined && `${formatCount(at + 1)} of ${countText(count)}`}
        </span>
      </label>
      <IconButton icon={ChevronUp} label="Previous match" disabled={text === ''} onClick={() => findNext(-1)} />
      <IconButton icon={ChevronDown} label="Next match" disabled={text === ''} onClick={() => findNext(1)} />
    </div>
  );
}
