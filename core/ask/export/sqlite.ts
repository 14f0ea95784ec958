import { basename } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import sqlite, { type SQLiteValue } from 'node-sqlite3-wasm';
import { clockValue } from '../../base/display/time';
import type { Field } from '../../read/events/reader';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Nanoseconds, TraceInfo } from '../../base/protocol/trace';
import type { ChartContents } from '../../build/contents/chart-contents';
import { INDEXES, TABLES } from './sqlite-schema';

type Value = SQLiteValue | undefined;
type Insert = [table: string, ...values: Value[]];

/** Between these, the worker answers the window and the command line notices Ctrl+C. */
const INSERTS_AT_ONCE = 5000;

/** SQLite's integers are signed, so the upper half of an unsigned one is kept as text. */
const integer = (value: bigint): bigint | string => (BigInt.asIntN(64, value) === value ? value : String(value));

function fieldValue(field: Field | undefined): Value {
  const value = field?.read();
  if (typeof value === 'object') return JSON.stringify(value);
  if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
  const exact = field?.exact();
  return typeof exact === 'bigint' ? integer(exact) : value;
}

function* describeTrace(info: TraceInfo, { range }: ChartContents): Generator<Insert> {
  const facts: Record<string, Value> = {
    ...info.more,
    file: basename(info.path),
    format: info.format,
    kernel: info.kernel,
    clock: info.clock,
    unit: info.unit,
    cpus: info.cpus,
    from_ns: integer(clockValue(range.from, info)),
    to_ns: integer(clockValue(range.to, info)),
    wall_clock_offset_ns: info.wallClockOffsetNs === undefined ? undefined : integer(BigInt(info.wallClockOffsetNs)),
  };
  for (const [name, value] of Object.entries(facts)) if (value !== undefined) yield ['trace', name, value];
  for (const [index, { message }] of info.warnings.entries()) yield ['trace', `warning ${index + 1}`, message];
}

function* inserts(trace: LoadedTrace, contents: ChartContents): Generator<Insert> {
  const info = trace.info();
  const origin = BigInt(info.originNs);
  const at = (time: Nanoseconds): Value => integer(origin + BigInt(Math.round(time)));
  yield* describeTrace(info, contents);
  // All of them, as spans and links name rows that were not chosen.
  for (const { id, parent, kind, type, name, pid, series } of contents.allRows) {
    const isCpu = kind === 'cpu';
    yield ['rows', id, parent, kind, type, name, isCpu ? null : pid, isCpu ? pid : null, series?.unit];
  }
  for (const row of contents.rows) {
    for (const {
      role,
      lane,
      from,
      to,
      state,
      label,
      cpu,
      priority,
      edge,
      continued,
      event,
      row: owner,
    } of contents.spans(row)) {
      const times = [at(from), at(to), Math.round(to) - Math.round(from)];
      yield [
        'spans',
        row.id,
        role,
        lane,
        ...times,
        state,
        label || null,
        cpu,
        priority,
        owner,
        Number(edge),
        Number(continued),
        event,
      ];
    }
    for (const [time, value] of contents.samples(row)) yield ['samples', row.id, at(time), value];
  }
  for (const { kind, from, fromTime, to, toTime, label } of contents.arrows()) {
    yield ['links', kind, from, at(fromTime), to, at(toTime), label || null];
  }
  const { events } = trace;
  for (let id = events.indexFrom(contents.range.from), end = events.indexAfter(contents.range.to); id < end; id++) {
    // All is read before the first yield, after which the reader may stand elsewhere.
    const type = trace.seek(id);
    const fields = [...new Set(type.keys())].map((name): Insert => ['fields', id, name, fieldValue(type.field(name))]);
    const cpu = events.cpu(id);
    yield [
      'events',
      id,
      at(events.time(id)),
      cpu < 0 ? null : cpu,
      events.pid(id),
      trace.reader.comm(),
      type.system,
      type.name,
    ];
    yield* fields;
  }
}

export async function writeSqlite(path: string, trace: LoadedTrace, contents: ChartContents): Promise<void> {
  trace.checkUnchanged();
  const database = new sqlite.Database(path);
  const statements = new Map<string, sqlite.Statement>();
  try {
    // The file gets its name only when it is whole, so it needs no journal.
    database.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32768; BEGIN; ${TABLES}`);
    let count = 0;
    for (const [table, ...values] of inserts(trace, contents)) {
      let statement = statements.get(table);
      if (!statement) {
        statement = database.prepare(`INSERT INTO ${table} VALUES (${values.map(() => '?').join()})`);
        statements.set(table, statement);
      }
      statement.run(values.map((value) => value ?? null));
      if (++count % INSERTS_AT_ONCE === 0) await pause();
    }
    database.exec(`${INDEXES} COMMIT;`);
  } finally {
    for (const statement of statements.values()) statement.finalize();
    database.close();
  }
  trace.checkUnchanged();
}
