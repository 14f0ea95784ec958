import type { ImportFile, ImportOutput, ImportSeries, ImportSeriesOptions, Plugin } from 'wakeline/plugin';

type Column = [category: string, name: string, options?: ImportSeriesOptions];

const group = (category: string, names: string, options?: ImportSeriesOptions): Column[] =>
  names.split(' ').map((name) => [category, name, options]);

/** Headings are translated, so columns are known by their place. */
function systemColumns(headings: string[]): Column[] {
  return [
    ...group('procs', 'r b', { scale: 'procs' }),
    ...group('memory', /^[in]+a[ck]t/i.test(headings[4] ?? '') ? 'swpd free inact active' : 'swpd free buff cache'),
    ...group('swap', 'si so', { unit: '/s', scale: 'swap' }),
    ...group('io', 'bi bo', { unit: '/s', scale: 'io' }),
    ...group('system', 'in cs', { unit: '/s' }),
    ...group('cpu', 'us sy id wa st gu', { unit: '%', scale: 'cpu' }),
  ];
}

const diskColumns = (): Column[] => [
  ...group('reads', 'total merged sectors ms'),
  ...group('writes', 'total merged sectors ms'),
  ...group('IO', 'cur sec'),
];

const HEADINGS = /\br +b +\S+ +\S+ +\S+ +\S+ +si +so |\btotal +merged +sectors /;
const STAMP = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\s*$/;
const ZONE = /^([A-Z]{3,5}|[-+]\d\d(\d\d)?)$/;
const isCount = (word: string): boolean => /^\d+$/.test(word);
const wordsOf = (text: string): string[] => text.trim().split(/[\s,;]+/);

/** Each report of `vmstat -d` begins with its first disk, and each of the others is one line. */
function reportStart(file: ImportFile): (text: string) => boolean {
  for (const line of file.lines()) {
    const [first, ...others] = wordsOf(line.rest);
    if (others.length < 10 || !others.every(isCount)) continue;
    if (!isCount(first)) return (text) => text.startsWith(`${first} `);
    break;
  }
  return (text) => wordsOf(text).filter(isCount).length >= 16;
}

function read(file: ImportFile, out: ImportOutput, mostLines = Infinity): void {
  let headings: string[] = [];
  let series: ImportSeries[] | undefined;
  let zone = '';
  let firstTime: bigint | undefined;
  for (const line of file.lines({ header: reportStart(file) })) {
    if (line.number > mostLines) return;
    const words = wordsOf(line.rest);
    if (!words.some(isCount)) {
      if (words.length < 10) continue;
      headings = words;
      series = undefined;
      const last = words[words.length - 1];
      zone = ZONE.test(last) && file.parameters.time_zone === 'local' ? last.replace(/^[A-Z]/, ' $&') : '';
      continue;
    }
    const disk = isCount(words[0]) ? undefined : words.shift();
    const named =
      headings.length -
      Number(headings.length > 0 && (line.rest !== line.text || ZONE.test(headings[headings.length - 1])));
    if (!words.every(isCount) || words.length < (named || (disk ? 10 : 16)) || words.length > 18) {
      out.add_warning('A line is not a whole report of vmstat.');
      continue;
    }
    const columns = disk
      ? diskColumns().map(([kind, name]) => out.find_series(disk, kind, name))
      : (series ??= systemColumns(headings)
          .slice(0, words.length)
          .map(([category, name, options]) => out.find_series(category, '', name, options)));
    const stamp = zone && STAMP.exec(line.text);
    const time = (stamp ? file.parse_time(stamp[0].trim() + zone) : undefined) ?? line.time;
    firstTime ??= time;
    if (time === firstTime && file.parameters.skip_first) continue;
    columns.forEach((column, index) => out.add_sample(column, time, Number(words[index])));
  }
}

export default {
  importers: [
    {
      name: 'vmstat',
      description: 'The output of vmstat, also with -t, -w, -a or -d',
      example: [
        ' r  b   swpd   free   buff  cache   si   so    bi    bo   in   cs us sy id wa st',
        ' 1  0      0 622360      0  53692    0    0     0     0  120   97  1  4 95  0  0',
      ].join('\n'),
      parameters: {
        skip_first: { default: false, description: 'Leave out the first report, whose rates are averages since boot' },
      },
      can_handle: ({ text }) =>
        HEADINGS.test(text) ||
        /^\S+ -{3,}\S+ -\S+ -{3,}\S+ -\S+ -{3,}\S+/m.test(text) ||
        'It has no headings of vmstat.',
      create_all_series: (file, out) => read(file, out, 1000),
      parse: (file, out) => read(file, out),
    },
  ],
} satisfies Plugin;
