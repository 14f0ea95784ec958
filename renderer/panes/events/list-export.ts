import { create } from 'zustand';
import { countOf, formatCount } from '../../../core/base/display/numbers';
import type { EventFileService } from '../../../core/base/protocol/events';
import { onServiceEvent, service } from '../../shell/app/connection';
import { baseName } from '../../shell/app/files';
import { currentTrace } from '../../shell/app/trace-store';
import { toast } from '../../shared/ui/toast';
import { useList } from './list-store';

const MOST_COPIED = 100_000;
const SERVICE = 'eventFile';

/** `done` is there while a file is being written. */
export const useSaving = create<{ done?: number }>(() => ({}));

async function copy(first: number, end: number): Promise<void> {
  const { scope } = useList.getState();
  const queries = currentTrace()?.queries;
  if (!queries || end <= first) return;
  if (end - first > MOST_COPIED) {
    throw new Error(`At most ${formatCount(MOST_COPIED)} events can be copied. Narrow the list, or save it as a file.`);
  }
  let text = '';
  for (let position = first; position < end;) {
    const part = await queries.listText(scope, position, end);
    text += part.text;
    position = part.next;
  }
  await navigator.clipboard.writeText(text);
  toast(`Copied ${countOf(end - first, 'event')}`);
}

export const copyList = (): Promise<void> => copy(0, useList.getState().length);

/** Copies the marked lines, or the whole list if there are none. */
export function copyLines(): Promise<void> {
  const { current, anchor = current?.position } = useList.getState();
  if (!current || anchor === undefined) return copyList();
  return copy(Math.min(anchor, current.position), Math.max(anchor, current.position) + 1);
}

export async function saveList(): Promise<void> {
  const { scope, length } = useList.getState();
  const name = `${baseName(currentTrace()?.info.path ?? '').replace(/\..*/, '') || 'trace'}-events.txt`;
  const stopListening = onServiceEvent<number>(SERVICE, (done) => useSaving.setState({ done }));
  try {
    const saved = await service<EventFileService>(SERVICE).save(name, scope, length);
    if (saved !== undefined) toast(`Saved ${countOf(length, 'event')} to ${saved}`);
  } finally {
    stopListening();
    useSaving.setState({ done: undefined });
  }
}

export const cancelSaving = (): Promise<void> => service<EventFileService>(SERVICE).cancel();
