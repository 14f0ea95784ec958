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

function addReport(out: ImportOutput, line: ImportLine, { category, subcategory, headings, words }: Report): void {
  if (words.length !== headings.length || !words.every((word) => VALUE.test(word))) {
    out.add_warning('A line does not fit the headings above it.');
    return;
  }
  headings.forEach((heading, index) => {
    const series = out.find_series(category, subcategory, heading, optionsFor(heading));
    out.add_sample(series, line.time, valueOf(words[index], heading));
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
    addReport(out, line, { category: `${kind} ${first}`, subcategory: table, headings, words });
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
      addReport(out, line, { category: name ?? '', subcategory: '', headings, words });
    }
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
  ],
} satisfies Plugin;
