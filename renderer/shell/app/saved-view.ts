import type { SavedView } from '../../../core/base/protocol/app';
import { session } from './connection';
import { reportError } from './errors';
import { features, watchFeatures } from './features';
import { currentTrace } from './trace-store';

const QUIET_MS = 400;

/** Holds the keys of features that this release lacks too, so that they are not lost. */
let restored: SavedView = {};
let timer: number | undefined;

export function restoreView(view: SavedView): void {
  restored = view;
  for (const { saved } of features) {
    try {
      saved?.restore(view[saved.key]);
    } catch (error) {
      reportError(error);
    }
  }
}

/** Tells the session how the trace looks now. Call it before anything that closes the trace or saves the view. */
export function keepViewNow(): void {
  clearTimeout(timer);
  timer = undefined;
  const trace = currentTrace();
  if (!trace) return;
  const view = { ...restored };
  for (const { saved } of features) if (saved) view[saved.key] = saved.save();
  void session.keepView(trace.opening, view);
}

export function keepViewOnChanges(): void {
  watchFeatures(() => void (timer ??= window.setTimeout(keepViewNow, QUIET_MS)));
  window.addEventListener('beforeunload', keepViewNow);
}
