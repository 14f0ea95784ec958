import { reportError } from '../../shell/app/errors';
import { currentTrace, useTraceStore } from '../../shell/app/trace-store';
import { rememberPlace } from '../../shared/view/navigation';
import { setOverlay, useView } from '../../shared/view/view-store';
import { useList } from '../events/list-store';
import { type Finder, findersFor } from './finders';
import { type Count, type Kind, kindOf, KINDS, NO_SEARCH, useSearch } from './search-store';

const TYPING_MS = 200;
const SHOW_EVERY_MS = 150;
/** Each event's text has to be written out to be searched, so more than these are searched only if they are wanted. */
const FEW_EVENTS = 300_000;

/** The search under way. Another object ends it. */
let running: { finders: Record<Kind, Finder> } | undefined;
let typing: number | undefined;
let steps = Promise.resolve();

async function count(search: NonNullable<typeof running>): Promise<void> {
  const isWanted = (kind: Kind): boolean =>
    running === search &&
    (kind !== 'events' || kindOf(useSearch.getState()) === kind || (currentTrace()?.info.events ?? 0) <= FEW_EVENTS);
  for (const kind of KINDS) {
    for (let shownAt = -Infinity, done = 0; done < 1 && isWanted(kind);) {
      const found = await search.finders[kind].extend();
      done = found.done;
      if (running !== search || (done < 1 && performance.now() - shownAt < SHOW_EVERY_MS)) continue;
      shownAt = performance.now();
      useSearch.setState(({ counts }) => ({ counts: { ...counts, [kind]: found } }));
      if (kind === kindOf(useSearch.getState())) setOverlay('search', { marks: search.finders[kind].marks });
    }
  }
}

function begin(): void {
  clearTimeout(typing);
  typing = undefined;
  const [trace, text] = [currentTrace(), useSearch.getState().text.trim()];
  running = trace && text ? { finders: findersFor(trace, text) } : undefined;
  setOverlay('search', undefined);
  if (running) count(running).catch(stop);
}

function stop(error: unknown): void {
  reportError(error);
  useSearch.setState({ counts: {}, at: undefined });
}

export function setSought(text: string): void {
  running = undefined;
  useSearch.setState(({ chosen }) => ({ ...NO_SEARCH, text, chosen: text ? chosen : undefined }));
  clearTimeout(typing);
  typing = window.setTimeout(begin, text ? TYPING_MS : 0);
}

export function chooseKind(chosen: Kind): void {
  useSearch.setState({ chosen, at: undefined });
  begin();
  findNext(1);
}

/** Waits until the count of the kind in force is enough, or another search has begun. */
function counted(isEnough: (count: Count) => boolean): Promise<Count | undefined> {
  const search = running;
  return new Promise((resolve) => {
    const check = (): void => {
      const state = useSearch.getState();
      const found = state.counts[kindOf(state)];
      if (running === search && !(found && (found.done === 1 || isEnough(found)))) return;
      unsubscribe();
      resolve(running === search ? found : undefined);
    };
    const unsubscribe = useSearch.subscribe(check);
    check();
  });
}

async function step(direction: 1 | -1): Promise<void> {
  const search = running;
  if (!search || !(await counted(({ hits }) => hits > 0))?.hits) return;
  const { at } = useSearch.getState();
  const finder = search.finders[kindOf(useSearch.getState())];
  const wanted =
    at === undefined
      ? (await finder.indexFrom(useView.getState().range.from)) - (direction > 0 ? 0 : 1)
      : at + direction;
  const found = await counted(({ hits }) => wanted >= 0 && wanted < hits);
  if (!found || running !== search) return;
  const index = (wanted + found.hits) % found.hits;
  if (at === undefined) rememberPlace();
  useSearch.setState({ at: index });
  await finder.show(index);
}

/** Goes to the next or the previous hit, round the end if it must. The first step is from the start of the view. */
export function findNext(direction: 1 | -1): void {
  if (typing !== undefined) begin();
  steps = steps.then(() => step(direction)).catch(reportError);
}

export function followSearch(): void {
  const again = (): void => {
    if (useSearch.getState().text === '') return;
    running = undefined;
    useSearch.setState({ counts: {}, at: undefined });
    // After the timeline has dropped the old load's overlays.
    queueMicrotask(begin);
  };
  useTraceStore.subscribe(({ trace }, { trace: before }) =>
    trace?.opening === before?.opening ? again() : setSought(''),
  );
  useList.subscribe(({ scope }, before) => scope !== before.scope && again());
}
