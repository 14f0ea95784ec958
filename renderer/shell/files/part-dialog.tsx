import { type ReactElement, useState } from 'react';
import { formatTime, parseClockValue } from '../../../core/base/display/time';
import type { TraceRequest } from '../../../core/base/protocol/app';
import { session, useSession } from '../app/connection';
import { baseName } from '../app/files';
import { currentTrace } from '../app/trace-store';
import { Confirm } from '../../shared/ui/confirm';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { useView } from '../../shared/view/view-store';

/** Loads only a stretch of a trace, which may be the one that is open or loading. */
export function PartDialog({ request }: { request: TraceRequest }): ReactElement {
  const trace = currentTrace();
  const info = trace?.request.path === request.path ? trace.info : undefined;
  const unit = info?.unit ?? 'ns';
  const [part, setPart] = useState(() => {
    const { selection } = useView.getState();
    if (info && selection) return { from: formatTime(selection.from, info), to: formatTime(selection.to, info) };
    return { from: request.from ?? '', to: request.to ?? '' };
  });
  const [from, to] = [part.from, part.to].map((text) => parseClockValue(text, unit));
  const wrongly = (text: string): string | undefined =>
    text.trim() && parseClockValue(text, unit) === undefined ? 'This is not a time, such as 4.86.' : undefined;
  const isBackwards = from !== undefined && to !== undefined && to <= from;
  const errors = { from: wrongly(part.from), to: isBackwards ? 'The end must be after the start.' : wrongly(part.to) };

  const load = async (): Promise<void> => {
    const [start, end] = [from, to].map((time) =>
      time === undefined ? undefined : formatTime(0, { unit, originNs: String(time) }),
    );
    const { loading, shown, failure } = useSession.getState();
    if ((loading ?? shown ?? failure)?.request.path === request.path) await session.reload({ from: start, to: end });
    else await session.open({ ...request, from: start, to: end });
    closeDialog();
  };
  const actions = <Confirm disabled={Boolean(errors.from ?? errors.to)}>Load</Confirm>;
  return (
    <Dialog title={`Load a Part of ${baseName(request.path)}`} onSubmit={load} actions={actions}>
      <p className="muted">
        Times are {unit === 'ns' ? 'seconds' : 'ticks'} on the trace’s own clock. Leave both empty to load it all.
      </p>
      <div className="part-fields">
        {(['from', 'to'] as const).map((end) => (
          <Field key={end} label={end === 'from' ? 'From' : 'To'} error={errors[end]}>
            <input
              value={part[end]}
              placeholder={end === 'from' ? 'the start' : 'the end'}
              aria-invalid={errors[end] !== undefined}
              onChange={({ target }) => setPart({ ...part, [end]: target.value })}
            />
          </Field>
        ))}
      </div>
    </Dialog>
  );
}
