import { ChevronDown, ChevronUp, Search, X } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { IconButton } from '../../shared/ui/button';
import { LIST_ID } from './event-list';
import { cancelSearch, findNext, setSought, useSearch } from './search';

export const SEARCH_ID = 'event-search';

const OUTCOMES = { none: 'No match', noneYet: 'No match in the part listed so far', wrapped: 'Wrapped' };

function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
  if (event.key === 'Enter') findNext(event.shiftKey ? -1 : 1);
  else if (event.key !== 'Escape') return;
  else if (useSearch.getState().done !== undefined) cancelSearch();
  else {
    event.currentTarget.blur();
    document.getElementById(LIST_ID)?.focus();
  }
  event.preventDefault();
}

export function SearchBox(): ReactElement {
  const { text, done, outcome } = useSearch();
  return (
    <div className="event-search" role="search">
      <span className={outcome === 'none' ? 'error-text' : 'muted'} role="status">
        {outcome && OUTCOMES[outcome]}
      </span>
      {done !== undefined && (
        <>
          <progress value={done} aria-label="Searching" />
          <IconButton icon={X} label="Cancel the search" onClick={cancelSearch} />
        </>
      )}
      <label className="icon-input">
        <Search aria-hidden />
        <input
          id={SEARCH_ID}
          aria-label="Search events"
          placeholder="Search events"
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={({ target }) => setSought(target.value)}
          onKeyDown={onKeyDown}
        />
        {text === '' && <kbd aria-hidden>/</kbd>}
      </label>
      <IconButton icon={ChevronUp} label="Previous match" disabled={text === ''} onClick={() => findNext(-1)} />
      <IconButton icon={ChevronDown} label="Next match" disabled={text === ''} onClick={() => findNext(1)} />
    </div>
  );
}
