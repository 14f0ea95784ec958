import { DEFAULT_KEEP_SECONDS, type PresetName, type RecordRequest } from '../../../core/base/protocol/record';

/** What the Record dialog holds. */
export interface Form {
  preset: PresetName | undefined;
  events: string;
  stacks: boolean;
  /** Anything but `time` makes a flight recording. */
  stop: 'time' | 'latency' | 'marker' | 'event';
  seconds: string;
  latencyMs: string;
  task: string;
  marker: string;
  event: string;
  keepSeconds: string;
  /** A flight recording's duration, which is of another size. */
  hours: string;
  folder: string;
}

export type TextKey = Exclude<keyof Form, 'preset' | 'stacks' | 'stop'>;

export function firstForm(folder: string): Form {
  const flight = { latencyMs: '5', task: '', marker: '', event: '', keepSeconds: `${DEFAULT_KEEP_SECONDS}`, hours: '' };
  return { preset: 'scheduling', events: '', stacks: false, stop: 'time', seconds: '5', ...flight, folder };
}

export function requestOf(form: Form): RecordRequest {
  const { preset, stacks, stop, folder } = form;
  const request = { preset, events: form.events.match(/[^\s,]+/g) ?? [], stacks, folder };
  if (stop === 'time') return { ...request, seconds: Number(form.seconds) || undefined };
  const until = {
    latency: { untilLatency: `${Number(form.latencyMs)}ms`, task: form.task.trim() },
    marker: { untilMarker: form.marker },
    event: { untilEvent: form.event },
  }[stop];
  const flight = { ...until, keep: `${Number(form.keepSeconds)}s` };
  return { ...request, seconds: Math.round(Number(form.hours) * 3600) || undefined, flight };
}
