import type { FieldValue } from '../events/reader';
import type { Clock } from './clocks';
import type { Message } from './message';
import type { Decoder, PacketContext } from './packet-events';

const PRIORITIES = [undefined, undefined, 'verbose', 'debug', 'info', 'warn', 'error', 'fatal'];

/** Its CPU is only a field, as a sample must not hide a gap in that CPU's ftrace events. */
const sample: Decoder = (message, interned) => ({
  name: 'perf_sample',
  kind: 'sample',
  pid: message.unsigned(3),
  fields: new Map([['cpu', message.unsigned(1)]]),
  stack: interned.callStack(message.unsigned(4) ?? 0),
});

export function scanSample(message: Message, packet: PacketContext): void {
  if (message.unsigned(3) !== undefined) packet.add(message, sample);
  else if (message.unsigned(17)) packet.leaveOut('reports of lost samples');
}

export const logLine: Decoder = (line) => {
  const values = line
    .messages(9)
    .map((value) => `${value.text(1)}=${value.signed(2) ?? value.float(3) ?? value.text(4)}`);
  const fields = new Map<string, FieldValue>([
    ['priority', PRIORITIES[line.unsigned(7) ?? 0]],
    ['tag', line.text(6)],
    ['message', line.text(8) ?? values.join(' ')],
  ]);
  return { name: 'android_log', pid: line.signed(3), fields };
};

export function scanLog(log: Message, packet: PacketContext, realtime: Clock): void {
  for (const line of log.messages(1)) packet.add(line, logLine, { clock: realtime, time: line.exact(5) ?? 0n });
}
