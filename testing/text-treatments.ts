// What mailers, logs, terminals and editors do to a text. Each imitates the tool that it is named for.
type Treat = (text: string) => string;

const eachLine =
  (change: (line: string, index: number) => string): Treat =>
  (text) =>
    `${text.replace(/\n$/, '').split('\n').map(change).join('\n')}\n`;
const prefix = (make: string | ((index: number) => string)) =>
  eachLine((line, index) => (typeof make === 'string' ? make : make(index)) + line);
const uptime = (index: number) => (998 + index / 7).toFixed(6).padStart(12);

export const wrapWords = (width: number, kept = '') =>
  eachLine((line) => {
    const lines = [];
    let rest = line;
    for (
      let at;
      rest.length > width && (at = rest.lastIndexOf(' ', width)) > rest.search(/\S/);
      rest = rest.slice(at + 1)
    ) {
      lines.push(rest.slice(0, at) + kept);
    }
    return [...lines, rest].join('\n');
  });
export const wrapColumns = (width: number) =>
  eachLine((line) => line.match(new RegExp(`.{1,${width}}`, 'g'))?.join('\n') ?? '');
export const chop = (width: number, mark = '') =>
  eachLine((line) => (line.length > width ? line.slice(0, width - mark.length) + mark : line));

const unexpand = (all: boolean) =>
  eachLine((line) =>
    line.replace(/.{8}/g, (stop, at) =>
      all || /^ *$/.test(line.slice(0, at + 8)) ? stop.replace(/ {2,}$/, '\t') : stop,
    ),
  );
const quote = prefix('> ');
const journal = prefix((index) => `Mar  4 10:00:${String(index % 60).padStart(2, '0')} box kernel: `);
const dmesg = prefix((index) => `[${uptime(index)}] `);

export const TREATMENTS: Record<string, Treat> = {
  'a reply': quote,
  'replies of mixed depth': prefix((index) => ['> ', '>> ', '> > '][index % 3]),
  'grep -n': prefix((index) => `${index + 95}:`),
  'grep -Hn with context': prefix((index) => (index % 3 ? `logs/trace.txt-${index}-` : `logs/trace.txt:${index}:`)),
  'cat -n': prefix((index) => `${String(index + 1).padStart(6)}\t`),
  'less -N': prefix((index) => `${String(index + 1).padStart(7)} `),
  journalctl: journal,
  'journalctl -o short-iso': prefix('2026-03-04T10:00:01+0100 box sh[412]: '),
  'journalctl -o short-monotonic': prefix((index) => `[${uptime(index)}] box kernel: `),
  'syslog with the kernel’s stamps': (text) => journal(dmesg(text)),
  dmesg,
  'dmesg -r with callers': prefix((index) => `<0>[${uptime(index)}][ T${100 + index}] `),
  'dmesg -T': prefix('[Wed Mar  4 10:00:01 2026] '),
  'dmesg -x': prefix('kern  :emerg : [   12.000001] '),
  logcat: prefix('03-04 10:00:01.123   412   415 I tracer  : '),
  'a CI log': prefix((index) => `2026-03-04T10:00:01.${String(index).padStart(7, '0')}Z `),
  'a CI log of a console': (text) => prefix('[10:00:01] ')(dmesg(text)),
  'docker compose': prefix('rig-1  | '),
  'a log of unknown form': prefix((index) => `{job ${index}} INFO => `),
  'docker’s JSON log': eachLine((line) => JSON.stringify({ log: `${line}\n`, stream: 'stdout' })),
  'a patch': prefix('+'),
  'a test’s comments': prefix('# '),
  'coloured lines': eachLine((line) => `\x1b[32m${line}\x1b[0m`),
  'grep --color of a field': (text) => text.replaceAll('pid', '\x1b[01;31m\x1b[Kpid\x1b[m\x1b[K'),
  'grep -n --color': prefix((index) => `\x1b[32m\x1b[K${index}\x1b[m\x1b[K\x1b[36m\x1b[K:\x1b[m\x1b[K`),
  'unexpand -a': unexpand(true),
  unexpand: unexpand(false),
  'no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'no-break spaces in runs': (text) => text.replaceAll('  ', '\u00a0 '),
  HTML: (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  'quoted-printable': eachLine(
    (line) =>
      line
        .replaceAll('=', '=3D')
        .match(/(?:=3D|.){1,50}/g)
        ?.join('=\n') ?? '',
  ),
  'a terminal’s copy': eachLine((line) => line.padEnd(250)),
  'a reply with CR LF': (text) => quote(text).replaceAll('\n', '\r\n'),
};
