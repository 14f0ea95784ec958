import type { TraceFormat } from '../events/reader';
import { unlessDamaged } from '../input/byte-cursor';
import { Form, PACKET_TAG, Wire } from './wire';

/** The fields of a packet that are numbers. All others are sized. */
const NUMBER_FIELDS = [3, 8, 10, 13, 41, 42, 58, 79, 87, 98];
/** Later releases may add numbers above this id. */
const LAST_KNOWN_FIELD = 112;
// eslint-disable-next-line no-control-regex -- text has none of these, and may well begin with a newline
const BINARY = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;

/** The format has no magic number, so the first packet must be well formed, and be followed by another or by nothing. */
function beginsWithPacket(head: Buffer): boolean {
  const wire = new Wire().moveTo(head, 0, head.length);
  let end = 0;
  while (wire.at === end) {
    if (wire.unsigned() !== PACKET_TAG) return false;
    end = wire.unsigned() + wire.at;
  }
  for (wire.end = end; wire.at < Math.min(end, head.length);) {
    const tag = wire.unsigned();
    const id = tag >>> 3;
    const form = NUMBER_FIELDS.includes(id) ? Form.Varint : Form.Sized;
    if (id === 0 || (id <= LAST_KNOWN_FIELD && (tag & 7) !== form)) return false;
    wire.skip(tag);
  }
  return end >= head.length || head[end] === PACKET_TAG;
}

/** Perfetto's protobuf, which Android records since version 10. */
export const perfettoFormat: TraceFormat = {
  recognizes: (head) =>
    head[0] === PACKET_TAG &&
    BINARY.test(head.toString('latin1')) &&
    unlessDamaged(
      () => beginsWithPacket(head),
      () => false,
    ),
  open: async (source, host) => (await import('./open-perfetto')).openPerfetto(source, host),
};
