import type { ImportFile, ImportOutput, Plugin } from 'wakeline/plugin';

interface Count {
  /** A CPU, core, socket or thread, or nothing. */
  place: string;
  text: string;
  unit: string;
  event: string;
}

/** The time has a point in every locale. */
const TIME = /^(?:"? *|\{"interval" : )(\d+\.\d{9})(?!\d)"?/m;
/** A line of `-x`, with its running time and share. */
const FIELDS = /^(?:" *| {1,5})\d+\.\d{9}"?([,;|\t]).*\1[ "]?\d+"?\1[ "]?\d+[.,]\d\d\b/m;
const COUNT = /^(\d[\d.,'’\u00a0\u202f]*|<not[ _]\w+>)$/;
/** These are followed by their number of CPUs. */
const GROUP_OF_CPUS = /^[SN]\d+(-|$)/;

function fromColumns(text: string): Count | undefined {
  const columns = text
    .replace(/ # .*|\( ?[\d.,]+%\)\s*$/, '')
    .replace('<not ', '<not_')
    .trim();
  const words = columns.split(/ +/);
  const at = words.findLastIndex((word) => COUNT.test(word));
  if (at < 0 || at === words.length - 1) return undefined;
  const after = words.slice(at + 1);
  const unit = after.length > 1 && columns.includes(`${words[at]} ${after[0]} `) ? (after.shift() ?? '') : '';
  const place = words.slice(0, GROUP_OF_CPUS.test(words[0]) ? 1 : at).join(' ');
  return { place, text: words[at], unit, event: after.join(' ') };
}

/** The output of `-x`. */
function fromFields(text: string): Count | undefined {
  const separator = text[0];
  // perf quotes nothing, but a spreadsheet that has saved the file does.
  const unquoted = text.replace(/"([^"]*)"/g, (_, cell: string) => cell.replace(/,(?=\d{3}\b)/g, ''));
  const fields = unquoted
    .slice(1)
    .split(separator)
    .map((field) => field.trim());
  const place = COUNT.test(fields[0]) ? '' : (fields.shift() ?? '');
  if (GROUP_OF_CPUS.test(place)) fields.shift();
  // perf does not quote a decimal comma, and a unit is never a number.
  if (/^\d\d$/.test(fields[1] ?? '')) fields.splice(0, 2, `${fields[0]}.${fields[1]}`);
  const [count, unit, ...rest] = fields;
  const end = rest.findIndex((field) => /^\d+$/.test(field));
  if (!COUNT.test(count ?? '') || end < 1) return undefined;
  return { place, text: count, unit, event: rest.slice(0, end).filter(Boolean).join(separator) };
}

/** The output of `-j`, which is not JSON in a locale with decimal commas. */
function fromJson(text: string): Count | undefined {
  const value = (keys: string): string | undefined => new RegExp(`"(?:${keys})" ?: "([^"]*)"`).exec(text)?.[1];
  const [count, event, cpu] = [value('counter-value'), value('event'), value('cpu')];
  if (count === undefined || !event) return undefined;
  const place = cpu ? `CPU${cpu}` : (value('core|die|socket|node|cache|cluster|thread') ?? '');
  return { place, text: count, unit: value('unit') ?? '', event: [event, value('cgroup')].filter(Boolean).join(' ') };
}

/** A fraction has two digits, or six in JSON, and a group has three. So the locale need not be known. */
function valueOf(text: string): number {
  if (text.startsWith('<')) return NaN;
  const fraction = /[.,](\d\d|\d{6})$/.exec(text);
  return Number(`${text.slice(0, fraction?.index).replace(/\D/g, '')}.${fraction?.[1] ?? 0}`);
}

function read(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  let start = 0n;
  let first = true;
  for (const line of file.lines()) {
    if (line.number > mostLines) return;
    if (line.text.startsWith('# started on ')) {
      out.set_metadata('Started', line.text.slice(13).trim());
      if (file.parameters.wall_clock) start = line.time;
      else if (!first) out.add_warning('The file has several runs, whose times overlap; set wall_clock.');
      first = false;
    }
    const time = TIME.exec(line.text);
    // The rest is headings, totals, and what the measured program printed.
    if (!time || line.text.startsWith(' seconds ', time[0].length)) continue;
    const rest = line.text.slice(time[0].length);
    const count = time[0].startsWith('{') ? fromJson(rest) : rest[0] === ' ' ? fromColumns(rest) : fromFields(rest);
    if (count) {
      const series = out.find_series(count.place, '', count.event, {
        unit: count.unit || undefined,
        scale: count.event,
      });
      out.add_sample(series, start + BigInt(time[1].replace('.', '')), valueOf(count.text));
    } else if (!/^(\s+\S+)?\s+#|^(.)([^,;]*\2)?\2\2|"metric-value"/.test(rest)) {
      // Lines with only a derived metric are passed over in silence.
      out.add_warning('A line has a time but no count.');
    }
  }
}

export default {
  importers: [
    {
      name: 'perf-stat',
      description: 'The counts of perf stat -I, also with -A, --per-core, --per-thread, -x or -j',
      example: [
        '#           time             counts unit events',
        '     0.200966683             408.75 msec task-clock',
      ].join('\n'),
      parameters: {
        wall_clock: { default: false, description: 'Count from the "started on" line, which may be 1 s early' },
      },
      can_handle: ({ text }) =>
        /^# +time .*counts +(unit )?events|^\{"interval" : /m.test(text) ||
        FIELDS.test(text) ||
        'It has no intervals of perf stat -I.',
      create_all_series: (file, out) => read(file, out, 5000),
      parse: (file, out) => read(file, out),
    },
  ],
} satisfies Plugin;
