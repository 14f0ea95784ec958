// Writes Perfetto's protobuf, for tests and for the benchmark.

function pushVarint(bytes, value) {
  if (typeof value === 'number' && value >= 0) {
    for (; value > 127; value = Math.floor(value / 128)) bytes.push((value % 128) | 128);
    return bytes.push(value);
  }
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  bytes.push(Number(rest));
}

/** A field of eight bytes: a bigint as it is, and a number as a double. */
export class Fixed64 {
  bytes = Buffer.alloc(8);

  constructor(value) {
    if (typeof value === 'bigint') this.bytes.writeBigUInt64LE(value);
    else this.bytes.writeDoubleLE(value);
  }
}

function pushFields(bytes, fields) {
  for (const id in fields) {
    for (const value of Array.isArray(fields[id]) ? fields[id] : [fields[id]]) {
      if (value === undefined) continue;
      if (typeof value === 'number' || typeof value === 'bigint') {
        pushVarint(bytes, id * 8);
        pushVarint(bytes, value);
      } else if (value instanceof Fixed64) {
        pushVarint(bytes, id * 8 + 1);
        bytes.push(...value.bytes);
      } else {
        const content =
          typeof value === 'string' || Buffer.isBuffer(value) ? Buffer.from(value) : pushFields([], value);
        pushVarint(bytes, id * 8 + 2);
        pushVarint(bytes, content.length);
        for (const byte of content) bytes.push(byte);
      }
    }
  }
  return bytes;
}

/** Each packet is an object of fields by id. A number is a varint, an object a message, and an array is repeated. */
export const perfettoTrace = (...packets) => Buffer.from(pushFields([], { 1: packets.flat() }));

function packed(values) {
  const bytes = [];
  for (const value of values) pushVarint(bytes, value);
  return values.length > 0 ? Buffer.from(bytes) : undefined;
}

/**
 * A bundle's compact columns. A switch is `[time, prev_state, next_pid, next_comm, next_prio]`, and a waking is
 * `[time, pid, comm, target_cpu, prio, flags]`. The numbers at their ends may be left out.
 */
export function compactSched(switches, wakings = []) {
  const comms = new Map();
  const intern = (comm) => comms.get(comm) ?? comms.set(comm, comms.size).get(comm);
  const deltas = (rows) => packed(rows.map(([time], at) => (at === 0 ? time : time - rows[at - 1][0])));
  const column = (rows, at, fallback) => packed(rows.flatMap((row) => row[at] ?? fallback ?? []));
  const columns = {
    1: deltas(switches),
    2: column(switches, 1),
    3: column(switches, 2),
    4: column(switches, 4, 120),
    6: packed(switches.map((row) => intern(row[3]))),
    7: deltas(wakings),
    8: column(wakings, 1),
    9: column(wakings, 3, 0),
    10: column(wakings, 4, 120),
    11: packed(wakings.map((row) => intern(row[2]))),
    12: column(wakings, 5),
  };
  return { ...columns, 5: [...comms.keys()] };
}
