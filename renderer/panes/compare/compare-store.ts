import { create } from 'zustand';
import type { TraceRequest } from '../../../core/base/protocol/app';
import type { ComparedCase, CompareService, Comparison, Side } from '../../../core/base/protocol/compare';
import { onServiceEvent, service, useSession } from '../../shell/app/connection';
import { messageOf, reportError } from '../../shell/app/errors';
import { showPane } from '../../shell/app/layout-store';
import { platform } from '../../shell/app/platform';
import { keepViewNow } from '../../shell/app/saved-view';
import { currentTrace, type OpenTrace, useTraceStore } from '../../shell/app/trace-store';
import { goToCase } from '../statistics/go-to-case';

export interface Compared {
  requests: Record<Side, TraceRequest>;
  /** The one on the timeline. */
  shown: Side;
  /** As the sides are, and as they would be the other way round. Missing while it is worked out. */
  results?: [Comparison, Comparison];
  error?: string;
  /** How much of the other trace has been read. */
  done: number;
  /** The index of the change whose cases are shown. */
  chosen: number;
  /** The timeline is changing over to the other trace, perhaps to show a case there. */
  awaited?: { to: ComparedCase | undefined };
}

export const useCompare = create<{ compared?: Compared }>(() => ({}));

const otherSide = (side: Side): Side => (side === 'before' ? 'after' : 'before');

const comparer = service<CompareService>('compare');
/** Counts comparisons, so that the answer to an earlier one is dropped. */
let turn = 0;

export function update(changes: Partial<Compared>): void {
  useCompare.setState(({ compared }) => ({ compared: compared && { ...compared, ...changes } }));
}

async function work(): Promise<void> {
  const { requests, shown } = useCompare.getState().compared!;
  const own = ++turn;
  update({ results: undefined, error: undefined, done: 0, chosen: 0 });
  try {
    const answer = await comparer.compare(requests[otherSide(shown)]);
    const now = useCompare.getState().compared?.shown;
    if (own === turn && answer && now) update({ results: [answer[otherSide(now)], answer[now]] });
  } catch (error) {
    if (own === turn) update({ error: messageOf(error) });
  }
}

/** The open trace is taken to be the later one. */
export async function compareWith(): Promise<void> {
  const [path] = await platform().chooseFiles({ title: 'Compare With' });
  const trace = currentTrace();
  if (path === undefined || !trace) return;
  useCompare.setState({
    compared: { requests: { before: { path }, after: trace.request }, shown: 'after', done: 0, chosen: 0 },
  });
  showPane('compare');
  await work();
}

export function closeComparison(): void {
  turn++;
  useCompare.setState({ compared: undefined });
  comparer.cancel().catch(reportError);
}

export function swapSides({ requests, shown, results }: Compared): void {
  update({
    requests: { before: requests.after, after: requests.before },
    shown: otherSide(shown),
    results: results && [results[1], results[0]],
    chosen: 0,
  });
}

function goTo({ rowByKey }: OpenTrace, { row, from, to }: ComparedCase, cause?: { type: string }): void {
  const found = rowByKey.get(row);
  if (found) goToCase(found.id, { from, to }, cause);
}

/** Puts one of the two traces on the timeline, and goes to a case in it. */
export function showSide(side: Side, to?: ComparedCase, cause?: { type: string }): void {
  const { compared } = useCompare.getState();
  const trace = currentTrace();
  if (!compared || !trace) return;
  if (side === compared.shown && !compared.awaited) return to && goTo(trace, to, cause);
  if (side === compared.shown) return update({ awaited: { to } });
  keepViewNow();
  update({ shown: side, awaited: { to } });
  comparer.show(compared.requests[side]).catch(reportError);
}

/** Keeps the comparison while the window shows either of its traces, and works it out again after a reload. */
export function followTrace(): void {
  /** The load that the comparison knows. */
  let known: Pick<OpenTrace, 'opening' | 'epoch'> | undefined;
  onServiceEvent<number>('compare', (done) => update({ done }));
  useSession.subscribe(({ failure }, earlier) => {
    const { compared } = useCompare.getState();
    if (!failure || earlier.failure || !compared?.awaited) return;
    update({ shown: otherSide(compared.shown), awaited: undefined });
  });
  useTraceStore.subscribe(({ trace }) => {
    const { compared } = useCompare.getState();
    const isAnother = trace?.opening !== known?.opening;
    if (!compared) return void (known = trace);
    if (!trace || (isAnother && !compared.awaited)) {
      known = trace;
      return closeComparison();
    }
    if (!trace.info.complete || trace.epoch === known?.epoch) return;
    if (compared.awaited && trace.request.path !== compared.requests[compared.shown].path) return;
    known = trace;
    const to = compared.awaited?.to;
    update({ awaited: undefined, requests: { ...compared.requests, [compared.shown]: trace.request } });
    if (!isAnother) return void work();
    // The trace's saved view is restored just after this, and must not undo the jump.
    setTimeout(() => {
      showPane('compare');
      if (to) goTo(trace, to);
    });
  });
}
