import { create } from 'zustand';
import { reportError } from '../../shell/app/errors';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace } from '../../shell/app/trace-store';
import { currentPosition, goToLine } from './list-navigation';
import { useList } from './list-store';

interface Search {
  text: string;
  /** While it runs: the part of the list that has been searched. */
  done?: number;
  outcome?: 'none' | 'noneYet' | 'wrapped';
}

export const useSearch = create<Search>(() => ({ text: '' }));

/** Each search takes the next number, which ends the one before. */
let lastSearch = 0;

export function cancelSearch(): void {
  lastSearch++;
  useSearch.setState({ done: undefined, outcome: undefined });
}

export function setSought(text: string): void {
  cancelSearch();
  useSearch.setState({ text });
}

async function search(text: string, direction: 1 | -1, thisSearch: number): Promise<Search['outcome']> {
  const { scope, length, top, done } = useList.getState();
  const whole = done === 1 && currentTrace()?.info.complete;
  const queries = currentTrace()?.queries;
  const start = (currentPosition() ?? Math.ceil(top) - (direction > 0 ? 1 : 0)) + direction;
  const [near, far] = direction > 0 ? [0, length] : [length - 1, -1];
  let searched = 0;
  for (const [from, end] of [
    [start, far],
    [near, start],
  ]) {
    for (let position = from; queries && (end - position) * direction > 0;) {
      const step = await queries.searchList(scope, text, position, end);
      if (thisSearch !== lastSearch || scope !== useList.getState().scope) return undefined;
      if (step.found) {
        goToLine(step.position);
        return end === far ? undefined : 'wrapped';
      }
      searched += Math.abs(step.position - position);
      position = step.position;
      useSearch.setState({ done: searched / length });
    }
  }
  return whole ? 'none' : 'noneYet';
}

/** Goes to the next or the previous event of the list that has the text, round the list's end if it must. */
export function findNext(direction: 1 | -1): void {
  const { text } = useSearch.getState();
  if (text === '') return;
  cancelSearch();
  const thisSearch = lastSearch;
  showPane('events');
  void search(text, direction, thisSearch)
    .catch((error: unknown) => void reportError(error))
    .then((outcome) => thisSearch === lastSearch && useSearch.setState({ done: undefined, outcome }));
}
