import { Square, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import { formatElapsed, type RecordProgress, type RecordRequest } from '../../../core/base/protocol/record';
import { Banner } from '../../shared/ui/banner';
import { Button, IconButton } from '../../shared/ui/button';
import { forgetOutcome, stopRecording, useRecording } from './recording';

function describe({ seconds, bytes }: RecordProgress, request: RecordRequest | undefined): string {
  const limit = request?.seconds;
  if (bytes === undefined) return `Watching: ${formatElapsed(seconds)}${limit ? ` of ${formatElapsed(limit)}` : ''}`;
  return `Recording: ${Math.floor(seconds)}${limit ? ` of ${limit}` : ''} s, ${(bytes / 1e6).toFixed(1)} MB`;
}

function RecordStatus(): ReactElement {
  const { phase, progress, request } = useRecording();
  return (
    <>
      <span className="record-status" data-phase={phase}>
        {phase === 'saving' ? 'Saving…' : progress ? describe(progress, request) : 'Starting…'}
      </span>{' '}
      <span className="muted">{progress?.notes?.join(' ')}</span>
    </>
  );
}

function StopButton(): ReactElement {
  const { phase } = useRecording();
  return (
    <Button kind="primary" icon={Square} autoFocus disabled={phase === 'saving'} onClick={() => void stopRecording()}>
      Stop
    </Button>
  );
}

/** Shows a recording that is under way, and then what the user should know of the trace that it made. */
export function RecordBanner(): ReactElement | undefined {
  const { phase, outcome } = useRecording();
  if (phase !== 'idle') {
    return (
      <Banner actions={<StopButton />}>
        <RecordStatus />
      </Banner>
    );
  }
  if (outcome?.kind !== 'saved') return undefined;
  const { path, lost, cutShort, flight } = outcome.result;
  const faults = [
    cutShort && `The recording ended early: ${cutShort}.`,
    lost > 0 && `The kernel's buffers overflowed and lost ${countOf(lost, 'event')}.`,
  ].filter(Boolean);
  return (
    <Banner
      kind={faults.length > 0 ? 'warning' : 'info'}
      actions={<IconButton icon={X} label="Dismiss" onClick={forgetOutcome} />}
    >
      {[flight?.sentence, ...faults, `Saved as ${path}.`].filter(Boolean).join(' ')}{' '}
      <span className="muted">{outcome.notes.join(' ')}</span>
    </Banner>
  );
}
