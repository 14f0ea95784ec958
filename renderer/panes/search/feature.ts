import type { Feature } from '../../shell/app/feature';
import { findNext, followSearch } from './search';
import { SEARCH_ID, SearchBox } from './search-box';
import { useSearch } from './search-store';

const hasSought = (): boolean => useSearch.getState().text !== '';

function focusSearch(): void {
  const box = document.getElementById(SEARCH_ID) as HTMLInputElement;
  box.focus();
  box.select();
}

export default {
  toolbarItems: [{ id: 'search', order: 10, component: SearchBox }],
  commands: [
    { id: 'search.focus', label: 'Search', menu: 'Trace', order: 400, keys: ['/', 'Ctrl+F'], run: focusSearch },
    {
      id: 'search.next',
      label: 'Next Match',
      menu: 'Trace',
      order: 401,
      keys: ['F3'],
      enabled: hasSought,
      run: () => findNext(1),
    },
    {
      id: 'search.previous',
      label: 'Previous Match',
      menu: 'Trace',
      order: 402,
      keys: ['Shift+F3'],
      enabled: hasSought,
      run: () => findNext(-1),
    },
  ],
  stores: [useSearch],
  start: followSearch,
} satisfies Feature;
