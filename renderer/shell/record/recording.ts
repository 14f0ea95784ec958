import { create } from 'zustand';
import type { RecordOutcome, RecordProgress, RecordRequest, RecordService } from '../../../core/base/protocol/record';
import { service } from '../app/connection';
import { messageOf } from '../app/errors';
import { keepViewNow } from '../app/saved-view';

interface Recording {
  phase: 'idle' | 'starting' | 'recording' | 'saving';
  request?: RecordRequest;
  progress?: RecordProgress;
  /** Of the last recording, until the user has seen it. */
  outcome?: RecordOutcome;
}

export const recorder = service<RecordService>('record');

export const useRecording = create<Recording>(() => ({ phase: 'idle' }));

export async function record(request: RecordRequest): Promise<RecordOutcome> {
  keepViewNow();
  useRecording.setState({ phase: 'starting', request }, true);
  const outcome = await recorder
    .record(request)
    .catch((error): RecordOutcome => ({ kind: 'failed', message: messageOf(error) }));
  useRecording.setState({ phase: 'idle', outcome }, true);
  return outcome;
}

export function takeProgress(progress: RecordProgress): void {
  useRecording.setState(({ phase }) => ({ progress, phase: phase === 'starting' ? 'recording' : phase }));
}

export function stopRecording(): Promise<void> {
  useRecording.setState({ phase: 'saving' });
  return recorder.stop();
}

export function forgetOutcome(): void {
  useRecording.setState({ outcome: undefined });
}
