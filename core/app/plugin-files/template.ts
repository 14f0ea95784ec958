import { printable } from '../../base/display/escape';
import type { EventSample, PluginSubject } from '../../base/protocol/plugins';
import { sharedName } from './event-pairs';

const LONGEST_SAMPLE = 80;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** A field of one of these names is hidden by the event's own member. */
const MEMBERS = ['event', 'linenumber', 'timestamp', 'keys', 'field'];

const HEAD = `// A Wakeline plugin. Save this file and the open trace is drawn again.
// types/plugin.d.ts, beside it, describes all that \`proj\` and \`event\` offer.
import type { Plugin } from 'wakeline/plugin';
`;

// Names and text come from a trace, and end up in code that is run: each goes through one of these.
const quoted = (text: string): string => `'${printable(text.replace(/['\\]/g, '\\$&'))}'`;
const key = (name: string): string => (IDENTIFIER.test(name) ? name : quoted(name));
const comment = (text: string): string => `// ${printable(text)}`;

function reading(field: string): string {
  if (MEMBERS.includes(field)) return `event.field(${quoted(field)})`;
  return IDENTIFIER.test(field) ? `event.${field}` : `event[${quoted(field)}]`;
}

function declarations(name: string): string {
  return `  ${comment(`Rows of this type are tinted, and sorted into a class: power, irq, work, misc, kernel or user.`)}
  additional_colors: { ${key(`${name}_bg`)}: '#d8f0d8' },
  additional_process_types: { ${key(name)}: 'misc' },`;
}

/** A plugin that draws something on any trace of the scheduler, and shows how to take a `trace_printk`. */
export function blankTemplate(name: string): string {
  const row = (title: string): string => `proj.generic_find_process(0, ${title}, ${quoted(name)})`;
  const channel = row('`channel ${event.chan}`');
  return `${HEAD}
// Variables here start afresh for each trace.
let switches = 0;

export default {
${declarations(name)}

  // A trace_printk is an event named after the function that called it. Paste its format, and name its fields.
  additional_ftrace_parsers: [
    ['my_begin', 'chan=%d dev=%s', 'chan', 'dev'],
    ['my_end', 'chan=%d', 'chan'],
  ],

  // do_event_NAME is called for each event of that name, in time order.
  do_event_my_begin(proj, event) {
    const row = ${channel};
    proj.generic_process_start(row, event, { label: event.dev });
    proj.generic_add_wake(proj.current_process(event.common_cpu), row, event);
  },

  do_event_my_end(proj, event) {
    proj.generic_process_stop(${channel}, event);
  },

  // This one counts context switches, so that there is a row to see before you have changed anything.
  do_event_sched_switch(proj, event) {
    const series = proj.generic_find_series(${quoted(`${name} switches`)}, { type: ${quoted(name)} });
    proj.generic_add_sample(series, event.timestamp, ++switches);
  },
} satisfies Plugin;
`;
}

/** A plugin that draws a tick for an event, or a span from one event to another. */
export function eventTemplate(name: string, subject: PluginSubject): string {
  const [first, last] = subject.map(withParser);
  const title = last ? sharedName(first.name, last.name) : first.name;
  const row = `const row = proj.generic_find_process(0, ${quoted(title)}, ${quoted(name)});`;
  const labelField = first.fields.find(({ value }) => typeof value === 'string' && !value.startsWith('0x'));
  const labelled = labelField ?? first.fields.at(0);
  const label = `label: ${labelled ? `String(${reading(labelled.name)})` : 'event.common_comm'}`;
  const handlers = last
    ? [
        handler(first, [
          row,
          '// Where several can be open at once, give start and stop the same `id`, such as event.common_pid.',
          `proj.generic_process_start(row, event, { ${label} });`,
        ]),
        handler(last, [row, 'proj.generic_process_stop(row, event);']),
      ]
    : [
        handler(first, [
          row,
          `proj.generic_process_single_event(row, event, { ${label} });`,
          '// For a span, call generic_process_start here and generic_process_stop at the event that ends it.',
          "// For a curve: proj.generic_add_sample(proj.generic_find_series('NAME'), event.timestamp, VALUE);",
        ]),
      ];
  const parsers = [first, last].flatMap((event) =>
    event?.parser ? `    [${event.parser.map(quoted).join(', ')}],\n` : [],
  );
  const parserList = `  // Guessed from one event. Paste the printk format in its place, and name a field for each conversion.
  additional_ftrace_parsers: [\n${parsers.join('')}  ],`;
  const members = [declarations(name), ...(parsers.length > 0 ? [parserList] : []), ...handlers];
  return `${HEAD}\nexport default {\n${members.join('\n\n')}\n} satisfies Plugin;\n`;
}

function handler({ name, fields }: EventSample, body: string[]): string {
  const shown = (value: EventSample['fields'][number]['value']): string =>
    (typeof value === 'string' ? `'${value}'` : JSON.stringify(value)).slice(0, LONGEST_SAMPLE);
  const listed = fields.map((field) => comment(`${reading(field.name)}, such as ${shown(field.value)}`));
  const lines = [...listed, ...body].map((line) => `    ${line}\n`);
  return `  ${key(`do_event_${name}`)}(proj, event) {\n${lines.join('')}  },`;
}

/** Where an event is bare text, takes each number in it for a field, named after the word before it. */
function withParser(event: EventSample): EventSample & { parser?: string[] } {
  const [only, ...others] = event.fields;
  if (only?.name !== 'buf' || others.length > 0) return event;
  const text = String(only.value).trim().split('\n')[0].slice(0, 1000).replaceAll('%', '%%');
  const fields: EventSample['fields'] = [];
  const format = text.replace(/(?<![\w%])(?:0x[\da-f]+|-?\d+)\b/g, (number: string, at: number) => {
    if (fields.length === 20) return number;
    const word = /([A-Za-z_]\w*)[ :=#]*$/.exec(text.slice(0, at))?.[1] ?? 'value';
    const taken = [...MEMBERS, 'buf', ...fields.map(({ name }) => name)].includes(word);
    fields.push({ name: taken ? `${word}${fields.length + 1}` : word, value: Number(number) });
    return number.startsWith('0x') ? '0x%x' : '%d';
  });
  if (fields.length === 0) return event;
  return { ...event, fields: [only, ...fields], parser: [event.name, format, ...fields.map(({ name }) => name)] };
}
