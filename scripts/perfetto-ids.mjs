// Writes core/read/perfetto/ids.ts, the names and numbers that a Perfetto trace leaves out.
//   node scripts/perfetto-ids.mjs PERFETTO/protos/perfetto/trace/perfetto_trace.proto
import { readFileSync, writeFileSync } from 'node:fs';

const TYPES = { uint32: '', uint64: '', int32: ':i', int64: ':i', string: ':s', bytes: ':b' };
/** Perfetto puts the system in front of these systems' events, whose names are not unique. */
const PREFIXED = ['dpu', 'g2d', 'hypervisor', 'kgsl', 'lwis', 'mali', 'samsung', 'sde'];
/** Android's tree defines these packets, so the merged file only reserves their numbers. */
const ANDROID_PACKETS = { 56: 'heap_graph', 88: 'network_packet', 92: 'network_packet_bundle' };

/** By name: the body of each outermost message and enum, and the file that it was merged from. */
function definitionsIn(text) {
  const definitions = new Map();
  for (const part of text.split('// Begin of ')) {
    const file = /^\S*?(\w+)\.proto/.exec(part)?.[1];
    for (const [, name, body = ''] of part.matchAll(/^(?:message|enum) (\w+) \{(?:\}|([^]*?)^\})/gm)) {
      definitions.set(name, { file, body: body.replace(/\/\/.*/g, '').replace(/^ {2}message [^]*?^ {2}\}/gm, '') });
    }
  }
  return definitions;
}

function fieldsOf({ body }) {
  const fields = body.matchAll(/(?:(repeated|optional)\s+)?([\w.]+)\s+(\w+)\s*=\s*(\d+)/g);
  return [...fields].map(([, label, type, name, id]) => ({ repeated: label === 'repeated', type, name, id: +id }));
}

function eventLine({ id, type, name }, definitions) {
  const message = definitions.get(type);
  const system = message.file;
  let last = 0;
  const fields = fieldsOf(message).map((field) => {
    const number = field.id === last + 1 ? '' : `=${field.id}`;
    last = field.id;
    return field.name + (field.repeated ? ':r' : TYPES[field.type]) + number;
  });
  return [id, system, PREFIXED.includes(system) ? name.replace(`${system}_`, '') : name, ...fields].join(' ');
}

function numbered(pairs) {
  const words = pairs.sort(([a], [b]) => a - b).map(([id, name]) => `${id}=${name}`);
  return words.join(' ').replace(/(.{1,118})(?: |$)/g, '$1\n');
}

const definitions = definitionsIn(readFileSync(process.argv[2], 'utf8'));
const events = fieldsOf(definitions.get('FtraceEvent'))
  .filter(({ type, name }) => definitions.has(type) && name !== 'generic')
  .sort((a, b) => a.id - b.id);
const packets = { ...ANDROID_PACKETS };
for (const { id, name } of fieldsOf(definitions.get('TracePacket'))) packets[id] = name;
const counters = (name) =>
  [...definitions.get(name).body.matchAll(/^\s*[A-Z]+_(\w+)\s*=\s*([1-9]\d*)/gm)].map(([, key, id]) => [
    id,
    key.toLowerCase(),
  ]);

writeFileSync(
  new URL('../core/read/perfetto/ids.ts', import.meta.url),
  `// Written by scripts/perfetto-ids.mjs. Do not edit.

/**
 * A line for each event: its id, system, name and fields. A field is unsigned unless it is marked \`:i\` (signed), \`:s\`
 * (text), \`:b\` (bytes) or \`:r\` (repeated). Its id follows the one before, unless \`=\` gives it.
 */
export const FTRACE_EVENTS: string = \`
${events.map((event) => eventLine(event, definitions)).join('\n')}
\`;

export const PACKET_FIELDS: string = \`
${numbered(Object.entries(packets))}\`;

export const MEMINFO_COUNTERS: string = \`
${numbered(counters('MeminfoCounters'))}\`;

export const VMSTAT_COUNTERS: string = \`
${numbered(counters('VmstatCounters'))}\`;
`,
);
