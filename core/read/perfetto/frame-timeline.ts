// Android's frame timeline: when each frame was meant to be drawn, when it was, and who made it late.
import type { FieldValue } from '../events/reader';
import type { Message } from './message';
import type { Decoder, PacketContext } from './packet-events';

/** By bit. */
const JANKS = [
  'none',
  'sf_scheduling',
  'prediction_error',
  'display_hal',
  'sf_cpu_deadline_missed',
  'sf_gpu_deadline_missed',
  'app_deadline_missed',
  'buffer_stuffing',
  'unknown',
  'sf_stuffing',
  'dropped',
];
const PRESENTS = [undefined, 'on_time', 'late', 'early', 'dropped', 'unknown'];
const PREDICTIONS = [undefined, 'valid', 'expired', 'unknown'];

function jankNames(bits: number | undefined): string | undefined {
  const names = Array.from({ length: 31 }, (_, bit) => ((bits ?? 0) & (1 << bit) ? (JANKS[bit] ?? `bit_${bit}`) : []));
  return names.flat().join() || undefined;
}

/** A surface frame is an app's, and a display frame is the compositor's. */
function frameStart(name: 'frame_timeline_expected' | 'frame_timeline_actual', ofSurface: boolean): Decoder {
  return (frame) => {
    const pid = frame.signed(ofSurface ? 4 : 3);
    const fields = new Map<string, FieldValue>([
      ['cookie', frame.signed(1)],
      ['token', frame.signed(2)],
    ]);
    if (ofSurface) fields.set('display_token', frame.signed(3)).set('layer', frame.text(5));
    if (name === 'frame_timeline_actual') {
      const first = ofSurface ? 6 : 4;
      fields.set('present', PRESENTS[frame.unsigned(first) ?? 0]);
      fields.set('on_time_finish', frame.unsigned(first + 1));
      fields.set('gpu_composition', frame.unsigned(first + 2));
      fields.set('jank', jankNames(frame.signed(first + 3)));
      fields.set('prediction', PREDICTIONS[frame.unsigned(first + 4) ?? 0]);
    }
    return { name, pid, fields };
  };
}

/** In the order of their fields. */
const DECODERS: Decoder[] = [
  frameStart('frame_timeline_expected', false),
  frameStart('frame_timeline_actual', false),
  frameStart('frame_timeline_expected', true),
  frameStart('frame_timeline_actual', true),
  (end) => ({ name: 'frame_timeline_end', fields: new Map([['cookie', end.signed(1)]]) }),
];

export function scanFrameTimeline(event: Message, packet: PacketContext): void {
  // SurfaceFlinger stamps a frame with 0 where it had no prediction for it.
  if (packet.stamp?.time === 0n) return packet.leaveOut('frames without a time');
  DECODERS.forEach((decoder, index) => {
    const frame = event.message(index + 1);
    if (frame) packet.add(frame, decoder);
  });
}
