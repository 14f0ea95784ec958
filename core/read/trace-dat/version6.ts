import { type ByteCursor, Damage, unlessDamaged } from '../input/byte-cursor';
import { type Preamble, TracingData } from '../event-format/tracing-data';
import { LIMITS } from '../input/limits';
import type { Complain, CpuData, Instance, Layout } from './layout';
import { chosenClock, Id, Options } from './options';
import { describedPageSize } from './page-format';

const LABEL_SIZE = 10;
const LONGEST_CLOCK_LIST = 1024;

/** Reads the headers that follow the preamble, as trace-cmd.dat.v6(5) describes them. */
export function readVersion6(cursor: ByteCursor, preamble: Preamble, complain: Complain): Layout {
  const data = new TracingData(cursor.littleEndian, preamble.longSize);
  data.readInOrder(cursor, true);
  const cpus = cursor.u32();
  if (cpus > LIMITS.cpus) throw new Damage(`it claims ${cpus} CPUs, and the limit is ${LIMITS.cpus}`);

  const options = new Options();
  const buffers: ByteCursor[] = [];
  let hasClock = false;
  let label = cursor.text(LABEL_SIZE).trim();
  if (label === 'options') {
    for (let id; (id = cursor.u16()) !== Id.Done;) {
      const body = cursor.part(cursor.u32());
      hasClock ||= id === Id.TraceClock;
      if (id === Id.Buffer) buffers.push(body);
      else options.take(id, body, complain);
    }
    label = cursor.text(LABEL_SIZE).trim();
  }
  options.cpus ??= cpus;
  const layout = { version: preamble.version, data, options, codec: undefined };
  if (label === 'latency') {
    return { ...layout, instances: [], text: { offset: cursor.position, size: cursor.left, compressed: false } };
  }

  const pageSize = describedPageSize(data) ?? preamble.pageSize;
  const readInstance = (name: string, label: string): Instance => {
    if (label !== 'flyrecord') throw new Damage(`the table of CPUs is not at byte ${cursor.position - LABEL_SIZE}`);
    const table = Array.from({ length: cpus }, (_, cpu): CpuData => ({
      cpu,
      offset: cursor.u64(),
      size: cursor.u64(),
    }));
    const clock = (hasClock ? readClock(cursor) : undefined) ?? options.clock;
    return { name, clock, pageSize, compressed: false, cpus: table.filter(({ size }) => size > 0) };
  };
  const instances = [readInstance('', label)];
  const seen = new Set<number>();
  for (const body of buffers) {
    unlessDamaged(
      () => {
        cursor.position = body.u64();
        if (seen.has(cursor.position)) throw new Damage('it is listed twice');
        seen.add(cursor.position);
        instances.push(readInstance(body.name(), cursor.text(LABEL_SIZE)));
      },
      (why) => complain('An instance cannot be read, and its events are missing.', why),
    );
  }
  return { ...layout, instances };
}

/** The text of `trace_clock` follows the table of CPUs, though not from every recorder. */
function readClock(cursor: ByteCursor): string | undefined {
  const size = cursor.left >= 8 ? cursor.u64() : Infinity;
  return size <= Math.min(cursor.left, LONGEST_CLOCK_LIST) ? chosenClock(cursor.text(size)) : undefined;
}
