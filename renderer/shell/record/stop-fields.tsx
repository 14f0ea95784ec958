import type { InputHTMLAttributes, ReactElement } from 'react';
import { MAX_KEEP_SECONDS, MAX_RECORD_SECONDS } from '../../../core/base/protocol/record';
import { Field } from '../../shared/ui/field';
import type { Form, TextKey } from './record-form';

const STOPS: Record<Form['stop'], string> = {
  time: 'After a time',
  latency: 'When a task waits too long',
  marker: 'On a marker',
  event: 'On an event',
};

interface StopFieldsProps {
  stop: Form['stop'];
  onStop(stop: Form['stop']): void;
  bound(key: TextKey): InputHTMLAttributes<HTMLInputElement>;
}

/** When the recording ends, and for a flight recording how much of it is kept. */
export function StopFields({ stop, onStop, bound }: StopFieldsProps): ReactElement {
  const number = (key: TextKey, max: number, placeholder?: string): ReactElement => (
    <input
      type="number"
      min={0.001}
      max={max}
      step="any"
      required={!placeholder}
      placeholder={placeholder}
      {...bound(key)}
    />
  );
  return (
    <div className="record-stop">
      <Field label="Stop">
        <select value={stop} onChange={({ target }) => onStop(target.value as Form['stop'])}>
          {Object.entries(STOPS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      {stop === 'time' && (
        <Field label="Duration in seconds">{number('seconds', MAX_RECORD_SECONDS, 'Until Stop')}</Field>
      )}
      {stop === 'latency' && (
        <>
          <Field label="Longer than, in ms">{number('latencyMs', MAX_KEEP_SECONDS * 1000)}</Field>
          <Field label="Task name or pattern">
            <input className="mono" placeholder="Any task" {...bound('task')} />
          </Field>
        </>
      )}
      {stop === 'marker' && (
        <div className="record-wide">
          <Field label="Text in the marker">
            <input className="mono" required placeholder="deadline missed" {...bound('marker')} />
          </Field>
        </div>
      )}
      {stop === 'event' && (
        <div className="record-wide">
          <Field label="Event, with a filter if you like">
            <input className="mono" required placeholder="block_rq_complete: error != 0" {...bound('event')} />
          </Field>
        </div>
      )}
      {stop !== 'time' && (
        <>
          <p className="muted">It records into a ring, for hours if need be, and saves only the end.</p>
          <Field label="Seconds to keep">{number('keepSeconds', MAX_KEEP_SECONDS)}</Field>
          <Field label="Hours at most">{number('hours', MAX_RECORD_SECONDS / 3600, 'Until Stop')}</Field>
        </>
      )}
    </div>
  );
}
