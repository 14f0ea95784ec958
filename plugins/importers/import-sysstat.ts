import type { ImportFile, ImportLine, ImportOutput, ImportSeriesOptions, Plugin } from 'wakeline/plugin';

const BANNER = /^Linux (\S+) \((.*?)\)\s.*\((\d+) CPU\)/;
/** With `--human` a value ends in a per cent sign or in the letter of a size. */
const VALUE = /^(-?\d+(?:[.,]\d+)?)([%BkMGTP]?)$/;
const SIZES = 'BkMGTP';
const LINES_TO_LIST = 5000;

// eslint-disable-next-line no-control-regex -- sysstat colours its output on a terminal, as under `ssh -t`
const COLOR = /\x1b\[[\d;]*m/g;

const wordsOf = (text: string): string[] => text.replace(COLOR, '').split(/\s+/).filter(Boolean);

function readBanner(line: ImportLine, out: ImportOutput): boolean {
  const banner = BANNER.exec(line.text);
  if (banner) ['Kernel', 'Host', 'CPUs'].forEach((label, index) => out.set_metadata(label, banner[index + 1]));
  return banner !== null;
}

function optionsFor(heading: string): ImportSeriesOptions {
  if (heading.startsWith('%')) return { unit: '%', scale: '%' };
  // The same column of every CPU or device has one scale, so that they can be compared.
  return { unit: heading.endsWith('await') ? 'ms' : undefined, scale: heading };
}

function valueOf(word: string, heading: string): number {
  const [, digits, suffix] = VALUE.exec(word) ?? [];
  const size = suffix ? SIZES.indexOf(suffix) : -1;
  return Number(digits?.replace(',', '.')) * (size < 0 ? 1 : 1024 ** (size - (heading.includes('MB') ? 2 : 1)));
}

interface Report {
  category: string;
  subcategory: string;
  headings: string[];
  words: string[];
}

function addReport(out: ImportOutput, time: bigint, { category, subcategory, headings, words }: Report): void {
  if (words.length !== headings.length || !words.every((word) => VALUE.test(word))) {
    out.add_warning('A line does not fit the headings above it.');
    return;
  }
  headings.forEach((heading, index) => {
    const series = out.find_series(category, subcategory, heading, optionsFor(heading));
    out.add_sample(series, time, valueOf(words[index], heading));
  });
}

function readMpstat(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  let kind = 'CPU';
  let headings: string[] = [];
  for (const line of file.lines()) {
    if (line.number > mostLines) return;
    // The averages at the end have a translated word in the place of the time.
    if (readBanner(line, out) || line.rest === line.text) continue;
    const [first, ...words] = wordsOf(line.rest);
    if (first === undefined) continue;
    if (first === 'CPU' || first === 'NODE') {
      [kind, headings] = [first, words];
      continue;
    }
    const table = headings[0] === 'HI/s' ? 'softirqs' : /^\w+\/s$/.test(headings[1] ?? '') ? 'interrupts' : '';
    addReport(out, line.time, { category: `${kind} ${first}`, subcategory: table, headings, words });
  }
}

const isHeading = (words: string[]): boolean => words.length > 2 && !words.some((word) => VALUE.test(word));
const isTableHeading = (text: string): boolean => /%|\/s\b/.test(text) && isHeading(wordsOf(text));

function firstHeading(file: ImportFile): string {
  for (const line of file.lines()) if (isTableHeading(line.rest)) return line.rest.trim();
  return 'avg-cpu';
}

function readIostat(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  const header = firstHeading(file);
  let headings: string[] = [];
  let device: 'none' | 'first' | 'last' = 'none';
  let wrapped: string[] = [];
  let reports = 0;
  for (const line of file.lines({ header })) {
    if (line.number > mostLines) return;
    if (readBanner(line, out)) continue;
    if (line.text.includes(header)) reports++;
    const words = [...wrapped, ...wordsOf(line.rest)];
    // Older versions give a long device name a line of its own.
    wrapped = words.length === 1 && device === 'first' ? words : [];
    if (words.length < 2) continue;
    if (isTableHeading(line.rest)) {
      device = words[0] === 'avg-cpu:' ? 'none' : /^tps$|\/s$|-sz$/.test(words[0]) ? 'last' : 'first';
      headings = device === 'last' ? words.slice(0, -1) : words.slice(1);
    } else if (reports > 1 || !file.parameters.skip_first) {
      const name = device === 'first' ? words.shift() : device === 'last' ? words.pop() : 'avg-cpu';
      addReport(out, line.time, { category: name ?? '', subcategory: '', headings, words });
    }
  }
}

/** The sections that are not by device, by their first column. */
const SAR_SECTIONS: [first: RegExp, name: string][] = [
  [/^proc\/s/, 'tasks'],
  [/^pswpin|^kbswp/, 'swap'],
  [/^pgpgin/, 'paging'],
  [/^tps/, 'I/O'],
  [/^kbmem|^frmpg/, 'memory'],
  [/^kbhug/, 'huge pages'],
  [/^dentunusd/, 'files'],
  [/^runq-sz/, 'load'],
  [/^call\/s/, 'NFS client'],
  [/^scall\/s/, 'NFS server'],
  [/^totsck|^tcp6sck/, 'sockets'],
  [/^(irec|ihdrerr?)6?\/s/, 'IP'],
  [/^(imsg|ierr)6?\/s/, 'ICMP'],
  [/^(active|atmptf)\/s/, 'TCP'],
  [/^idgm6?\/s/, 'UDP'],
  [/^%s(cpu|io|mem)-10/, 'pressure'],
];
/** The column that says whose values a line has. It comes first, or last with `--pretty`. */
const SAR_KEY = /^(CPU|DEV|IFACE|INTR|TTY|FAN|TEMP|IN|BAT|FILESYSTEM|MOUNTPOINT|FCHOST)$/;
const HOUR_NS = 3_600_000_000_000n;
const DAY_NS = 24n * HOUR_NS;

function isSarHeading(line: string): boolean {
  const [, rest] =
    /^[^a-z]{0,6}\d\d?[:.時时시] ?\d\d\S*(?: ?\d\d\S*)?(?: [AP]M)?\s+(\S.*)/i.exec(line.replace(COLOR, '')) ?? [];
  const words = wordsOf(rest ?? '');
  if (words.length < 2 || words.some((word) => VALUE.test(word))) return false;
  // mpstat has sections by CPU too.
  if (words[0] === 'CPU') return /^(%system|total\/s|MHz)$/.test(words[1] === '%user' ? words[3] : words[1]);
  return (
    [words[0], words.at(-1)!].some((word) => word !== 'CPU' && SAR_KEY.test(word)) || sectionOf(words) !== undefined
  );
}

/** The CPUs' section of `sar -A` may fill all that is seen. Its columns are mpstat's, in another order. */
const isSarByCpu = (text: string): boolean => / %iowait +%steal +%irq /.test(text);

const sectionOf = ([first]: string[]): string | undefined => SAR_SECTIONS.find(([form]) => form.test(first))?.[1];

function sarReport(heading: string[], line: string[]): Report {
  const keyAt = SAR_KEY.test(heading[0]) ? 0 : SAR_KEY.test(heading.at(-1)!) ? heading.length - 1 : -1;
  if (keyAt < 0) return { category: sectionOf(heading) ?? heading[0], subcategory: '', headings: heading, words: line };
  const headings = heading.filter((word, at) => at !== keyAt && word !== 'DEVICE' && word !== 'status');
  const words = keyAt === 0 ? line.slice(1, headings.length + 1) : line.slice(0, headings.length);
  const name = keyAt === 0 ? line[0] : line.slice(headings.length).join(' ');
  const isNamed = /^(DEV|IFACE|FILESYSTEM|MOUNTPOINT|FCHOST)$/.test(heading[keyAt]);
  return { category: isNamed ? name : `${heading[keyAt]} ${name}`, subcategory: '', headings, words };
}

function readSar(file: ImportFile, out: ImportOutput): void {
  let date = '';
  let heading: string[] = [];
  let section = '';
  let start: bigint | undefined;
  /** By section, as each goes through the day anew. */
  const lastTimes = new Map<string, bigint>();
  for (const line of file.lines()) {
    if (readBanner(line, out)) {
      date = /\)\s+(.*?)\s+(?:_\w+_\s+)?\(\d+ CPU\)/.exec(line.text)?.[1] ?? '';
      start = undefined;
      lastTimes.clear();
      continue;
    }
    const words = wordsOf(line.rest);
    // The averages have a translated word in the place of the time.
    if (line.rest === line.text || words.length === 0) continue;
    const stamp = line.text.slice(0, line.text.length - line.rest.length).replace(COLOR, '');
    let time = file.parse_time(`${date} ${stamp}`.trim()) ?? line.time;
    const isNote = words[0] === 'COM' || words[1] === 'RESTART';
    if (!isNote && !words.some((word) => VALUE.test(word))) [heading, section] = [words, words.join(' ')];
    // A line has only its time of day. Clocks may go back by an hour.
    const earliest = (lastTimes.get(section) ?? (start ??= time)) - 2n * HOUR_NS;
    time = earliest + ((((time - earliest) % DAY_NS) + DAY_NS) % DAY_NS);
    if (isNote) continue;
    lastTimes.set(section, time);
    // USB devices are a list of names.
    if (words !== heading && heading[0] !== 'BUS' && heading.length > 0)
      addReport(out, time, sarReport(heading, words));
  }
}

export default {
  importers: [
    {
      name: 'mpstat',
      description: 'The output of mpstat, also with -P, -N, -I or -A',
      example: ['12:52:57     CPU    %usr   %nice    %sys', '12:52:58     all    6.47    0.00    2.99'].join('\n'),
      can_handle: ({ text }) =>
        /\s(CPU|NODE) +(%user? |%usr |intr\/s|\w+\/s +\w+\/s)/.test(text) || 'It has no headings of mpstat.',
      create_all_series: (file, out) => readMpstat(file, out, LINES_TO_LIST),
      parse: (file, out) => readMpstat(file, out),
    },
    {
      name: 'iostat',
      description: 'The output of iostat, also with -t, -x, -c, -d or -h',
      example: ['Device    tps    kB_read/s    kB_wrtn/s', 'vda      0.25         1.00         0.00'].join('\n'),
      parameters: {
        skip_first: { default: false, description: 'Leave out the first report, which has averages since boot' },
      },
      can_handle: ({ text }) =>
        /\bavg-cpu: +%user|\s(tps|r\/s) +\w+(_read|B|sec|_w\+d)?\/s\s/.test(text) || 'It has no headings of iostat.',
      create_all_series: (file, out) => readIostat(file, out, LINES_TO_LIST),
      parse: (file, out) => readIostat(file, out),
    },
    // It is last to win a tie, as its sections have some headings of the other two.
    {
      name: 'sar',
      description: 'The output of sar, with any of its sections',
      example: ['12:52:57    proc/s   cswch/s', '12:52:58      1.00   5270.00'].join('\n'),
      can_handle: ({ text }) => text.split('\n').some(isSarHeading) || isSarByCpu(text) || 'It has no headings of sar.',
      parse: readSar,
    },
  ],
} satisfies Plugin;
