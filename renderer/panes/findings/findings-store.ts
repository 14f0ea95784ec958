import { create } from 'zustand';
import type { Diagnosis, Finding } from '../../../core/base/protocol/findings';
import type { Grid } from '../../../core/base/protocol/timeline';
import { isOutdated, messageOf } from '../../shell/app/errors';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace, useTraceStore } from '../../shell/app/trace-store';
import { jumpTo } from '../../shared/view/navigation';
import { setOverlay } from '../../shared/view/view-store';
import { hidePath, showPath } from '../details/why-path';

interface FindingsState {
  phase: 'waiting' | 'working' | 'cancelled' | 'failed' | 'done';
  diagnosis?: Diagnosis;
  error?: string;
  /** The finding that is described. */
  chosen: number;
  /** The case of it that the timeline was last sent to. */
  shownCase?: number;
}

/** A flight recording opens on what it caught only the first time. After that it opens as it was left. */
export const caught = { wasShown: false };

/** A trace that was just read has its first picture to draw, and the worker's time goes to that. */
const AFTER_PICTURE_MS = 150;
const FRESH: FindingsState = { phase: 'waiting', chosen: 0 };

export const useFindings = create<FindingsState>(() => FRESH);

export function chosenFinding(): Finding | undefined {
  const { diagnosis, chosen } = useFindings.getState();
  return diagnosis?.findings[chosen];
}

function markCases(findings: Finding[], { from, bucketNs, buckets }: Grid): Uint32Array {
  const counts = new Uint32Array(buckets);
  const bucketOf = (time: number): number => Math.floor((time - from) / bucketNs);
  for (const { cases } of findings)
    for (const one of cases) counts.fill(1, Math.max(0, bucketOf(one.from)), Math.max(0, bucketOf(one.to) + 1));
  return counts;
}

let runs = 0;

export async function findAll(): Promise<void> {
  const trace = currentTrace();
  if (!trace?.info.complete) return;
  const run = ++runs;
  useFindings.setState({ ...FRESH, phase: 'working' }, true);
  try {
    const diagnosis = await trace.queries.findings();
    if (run !== runs) return;
    useFindings.setState({ diagnosis, phase: diagnosis ? 'done' : 'cancelled' });
    const findings = diagnosis?.findings ?? [];
    if (findings.length > 0) setOverlay('findings', { marks: async (grid) => markCases(findings, grid), alert: true });
    if (!diagnosis?.caught || caught.wasShown) return;
    caught.wasShown = true;
    showPane('findings');
    await showCase(0, 0);
  } catch (error) {
    if (run === runs && !isOutdated(error)) useFindings.setState({ phase: 'failed', error: messageOf(error) });
  }
}

export async function cancelFinding(): Promise<void> {
  await currentTrace()?.queries.cancelFindings();
}

/** Looks for findings whenever a trace has been read whole, and again if the question was lost with a connection. */
export function followTrace(): void {
  let timer: number | undefined;
  useTraceStore.subscribe(({ trace }, { trace: before }) => {
    if (trace === before) return;
    const isSame = trace?.epoch === before?.epoch && before?.info.complete;
    if (isSame && useFindings.getState().phase !== 'working') return;
    runs++;
    clearTimeout(timer);
    useFindings.setState(FRESH, true);
    if (trace?.info.complete) timer = window.setTimeout(() => void findAll(), AFTER_PICTURE_MS);
  });
}

/** Zooms to a case, brings the rows involved together, and draws the path. */
export async function showCase(chosen: number, shownCase: number): Promise<void> {
  useFindings.setState({ chosen, shownCase });
  const one = chosenFinding()?.cases[shownCase];
  if (one === undefined) return;
  const why = one.episode && (await currentTrace()?.queries.whyEpisode(one.row, one.episode));
  if (chosenFinding()?.cases[useFindings.getState().shownCase ?? -1] !== one) return;
  if (why) return showPath(why);
  hidePath();
  jumpTo({ row: one.row, time: one.from, range: one, select: false });
}

/** Goes through the cases of a finding, and then on to the next finding. */
export async function stepCase(direction: 1 | -1): Promise<void> {
  const { diagnosis, chosen, shownCase } = useFindings.getState();
  const findings = diagnosis?.findings ?? [];
  if (findings.length === 0) return;
  const next = shownCase === undefined ? 0 : shownCase + direction;
  if (next >= 0 && next < findings[chosen].cases.length) return showCase(chosen, next);
  const other = (chosen + direction + findings.length) % findings.length;
  return showCase(other, direction > 0 ? 0 : findings[other].cases.length - 1);
}
