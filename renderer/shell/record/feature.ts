import { CircleDot } from 'lucide-react';
import { onServiceEvent } from '../app/connection';
import type { Feature } from '../app/feature';
import { openRecordDialog } from './record-dialog';
import { RecordBanner } from './record-status';
import { stopRecording, takeProgress, useRecording } from './recording';

const common = { menu: 'Trace', service: 'record', withoutTrace: true } as const;

export default {
  commands: [
    {
      ...common,
      id: 'trace.record',
      label: 'Record…',
      order: 10,
      icon: CircleDot,
      toolbar: 20,
      start: 20,
      enabled: () => useRecording.getState().phase === 'idle',
      run: openRecordDialog,
    },
    {
      ...common,
      id: 'trace.stop-recording',
      label: 'Stop Recording',
      order: 11,
      enabled: () => ['starting', 'recording'].includes(useRecording.getState().phase),
      run: stopRecording,
    },
  ],
  banners: [{ id: 'record', order: 5, component: RecordBanner }],
  stores: [useRecording],
  start: () => void onServiceEvent('record', takeProgress),
} satisfies Feature;
