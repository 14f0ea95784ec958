import { useEffect, useRef, useState } from 'react';
import { isOutdated, messageOf } from './errors';
import { type OpenTrace, useTrace } from './trace-store';

export interface Answer<Value> {
  /** The last answer, kept while the next is on its way, but never one whose row ids are of another load. */
  value?: Value;
  error?: string;
  pending: boolean;
}

/**
 * Asks the worker again whenever the trace or `ask` (from `useCallback`) changes. One question is under way at a
 * time, and those that are outdated before their turn are never sent.
 */
export function useQuery<Value>(ask: (trace: OpenTrace) => Promise<Value> | undefined): Answer<Value> {
  const trace = useTrace();
  const [last, setLast] = useState<{ trace: OpenTrace; ask: unknown; value?: Value; error?: string }>();
  const turn = useRef(Promise.resolve());
  useEffect(() => {
    let wanted = true;
    turn.current = turn.current.then(async () => {
      try {
        if (wanted) setLast({ trace, ask, value: await ask(trace) });
      } catch (error) {
        if (wanted && !isOutdated(error)) setLast({ trace, ask, error: messageOf(error) });
      }
    });
    return () => void (wanted = false);
  }, [trace, ask]);
  if (last?.trace.epoch !== trace.epoch) return { pending: true };
  return { value: last.value, error: last.error, pending: last.trace !== trace || last.ask !== ask };
}
