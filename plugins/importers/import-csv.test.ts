import { expect, it } from 'vitest';
import { importText, wallNs } from '../../testing/import-text';

const read = (text: string | Buffer, parameters = {}) =>
  importText(text, { parameters: { time_zone: 'UTC', ...parameters } });
const PLAIN = 'time,Température,fan\n2026-03-14 13:30:00,41.5,1200\n2026-03-14 13:30:01,-2.25,1350\n';

it.each<[string, string | Buffer]>([
  ['plain', PLAIN],
  ['a mark and CRLF', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['CR', PLAIN.replaceAll('\n', '\r')],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le')],
  ['a code page', Buffer.from(PLAIN, 'latin1')],
  ['a title and empty rows', `Lab report,,\nExported,2026-04-01,\n,,\n${PLAIN},,\n`],
  ['a declared delimiter', `sep=|\n${PLAIN.replaceAll(',', '|')}`],
  ['German', 'Zeit;Température;fan\n14.03.2026 13:30:00;41,5;1.200\n14.03.2026 13:30:01;-2,25;1.350\n'],
  ['American', 'Time,Température,fan\n3/14/26 1:30:00 PM,41.5,"1,200"\n3/14/26 1:30:01 PM,(2.25),"1,350"\n'],
  ['French', 'Date;Heure;Température;fan\n14/03/2026;13:30:00;41,5;1\u202f200\n14/03/2026;13:30:01;-2,25;1\u202f350\n'],
  [
    'quoted, time last',
    '"Température","fan","at"\n"41,5","1200","14-Mar-26 13:30"\n"-2,25","1350","Mar 14, 2026 13:30:01"',
  ],
  ['units in cells', 'time,Température,fan\n1773495000 s,41.5 °C,1200 rpm\n1773495001000 ms,-2.25 °C,1350 rpm\n'],
  ['wide digits and a minus behind', PLAIN.replace('41.5', '４１．５').replace('-2.25', '2.25-')],
  ['a stray byte', Buffer.concat([Buffer.from(`${PLAIN}# é `), Buffer.from([0xff, 10])])],
  ['milliseconds since 1970', 'ts,Température,fan\n1773495000000,41.5,1200\n1773495001000,-2.25,1350\n'],
])('reads the same table: %s', async (_, text) => {
  const { format, values, times } = await read(text);
  expect([format, values]).toEqual(['csv', { Température: [41.5, -2.25], fan: [1200, 1350] }]);
  expect(times.fan).toEqual([wallNs('2026-03-14T13:30:00Z'), wallNs('2026-03-14T13:30:01Z')]);
});

it.each([
  ['time;a\n1;1.234\n2;2.500\n', 'In line 2, "1.234" may be thousands or a fraction', { decimal: 'comma' }, 1234],
  ['time,a\n1,"1,234"\n2,7\n', 'set decimal to point or comma', { decimal: 'comma' }, 1.234],
  ['date,a\n01/02/2024,5\n01/03/2024,6\n', 'line 2, "01/02/2024", the day or the month', { date_order: 'dmy' }, 5],
  ['date,a\n46095.5,5\n46095.75,6\n', 'set time_unit to s or days', { time_unit: 'days' }, 5],
  ['x,a\n1,5\n2,6\n', 'set time_column to one of x, a', { time_column: 'x' }, 5],
])('names what is ambiguous in %j, and takes the answer', async (text, message, parameters, value) => {
  await expect(importText(text, { importer: 'csv' })).rejects.toThrow(message);
  expect((await importText(text, { importer: 'csv', parameters })).values.a[0]).toBe(value);
});

it("reads a spreadsheet's days", async () => {
  // 1 January 2026 is day 46023, and 14 March is 72 days later.
  const { times } = await read('date,a\n46095.5,5\n', { time_unit: 'days' });
  expect(times.a).toEqual([wallNs('2026-03-14T12:00:00Z')]);
});

it('refuses more columns than a spreadsheet has', () =>
  expect(read(`time,a\n1,2\n${'1,'.repeat(20_000)}`)).rejects.toThrow('Line 3 has more than 16384 cells'));

it('refuses decimal commas between commas, and a quote that never ends', async () => {
  await expect(read('time,a\n1,4,5\n2,6,5\n')).rejects.toThrow('Line 2 has more cells than there are headings');
  await expect(read('time,a\n1,4\n2,"6\n3,7\n')).rejects.toThrow('A quote in line 3 is never closed');
});

it.each([
  ['time_ms', 1_500_000n],
  ['Time (µs)', 1500n],
  ['timeNs', 2n],
  ['elapsed', 1_500_000_000n],
])('takes the unit from the heading %s', async (heading, time) => {
  expect((await read(`${heading},a\n1.5,1\n`)).times.a).toEqual([time]);
});

it('takes units from a row below the headings, and keeps equal headings apart', async () => {
  const { times, options } = await read('time,U,U\nms,V,V\n2,1,3\n4,1,3\n');
  expect(times).toEqual({ 'U (V)': [2_000_000n, 4_000_000n], 'U (V) (column 3)': [2_000_000n, 4_000_000n] });
  expect(options['U (V)'].unit).toBe('V');
});

it('prefers timestamps to a duration that is named time', async () => {
  const { values } = await read('n,response time,at\n1,0.25,2026-03-14T13:30:00Z\n2,0.5,2026-03-14T13:30:01Z\n');
  expect(values['response time']).toEqual([0.25, 0.5]);
});

it('does not mix the values of several devices', async () => {
  const { values } = await read('time,device,load\n1,sda,5\n1,sdb,6\n2,sda,7\n2,sdb,8\n');
  expect(values).toEqual({ 'sda/load': [5, 7], 'sdb/load': [6, 8] });
});

it('makes events of text, and says which rows and cells it left out', async () => {
  const { values, instants, examples } = await read(
    'time,a,note\n1,5,"two\nlines"\n2,N/A,\n3,oops,\n4,6,\nTotal,11,\n',
  );
  expect([values, instants]).toEqual([{ a: [5, 6] }, [['note', 1_000_000_000n, 'note', { value: 'two\nlines' }]]]);
  expect(examples).toEqual(['line 5: 3 | oops | ', 'line 7: Total | 11 | ']);
});

it('reads a quoted cell across any boundary of its batches', async () => {
  const rows = Array.from({ length: 3000 }, (_, index) => `${index},"a\nb",${index}`);
  const { values } = await read(`time,note,n\n${rows.join('\n')}`, { time_unit: 's' });
  expect(values.n).toEqual(rows.map((_, index) => index));
});

it.each([
  ['response_time,timestamp,v\n1,2026-03-14 13:30:05,1\n2,2026-03-14 13:30:06,2\n', 'timestamp'],
  ['wait time,ts,v\n1,1773495005,1\n2,1773495006,2\n', 'ts'],
  ['cpu_time,t,v\n5,1,1\n3,2,2\n9,3,2\n', 't'],
  ['time,at,v\n120,13:30:05,1\n95,13:30:06,2\n140,13:30:07,2\n', 'at'],
  ['started,time,v\n2026-03-14 13:30:05,0.5,1\n2026-03-14 13:30:05,1.5,2\n', 'time'],
  ['elapsed,timestamp,v\n0.5,2026-03-14 13:30:05,1\n1.5,2026-03-14 13:30:06,2\n', 'elapsed'],
  ['v,date,time\n1,2026-03-14,13:30:05\n2,2026-03-14,13:30:06\n', 'date and time'],
])('finds the time in %j, and says so', async (text, name) => {
  const { data, warnings } = await read(text);
  expect([data.metadata['Time column'], warnings]).toEqual([name, []]);
});

it('warns where the only time is not in order', async () => {
  const { warnings } = await read('response_time,v\n120,1\n95,2\n140,3\n70,4\n');
  expect(warnings).toEqual([expect.stringContaining('response_time was taken as the time')]);
});

const upTo = (length: number) => Array.from({ length }, (_, at) => at);

it.each<[string, string[]]>([
  ['time after time', upTo(3).flatMap((time) => upTo(256).map((cpu) => `${time},cpu${cpu},${cpu}`))],
  ['device after device', upTo(256).flatMap((cpu) => upTo(500).map((time) => `${time},cpu${cpu},${cpu}`))],
  ['each at its own time', upTo(768).map((at) => `${at},cpu${at % 256},${at % 256}`)],
])('finds the series of a whole file that lists %s', async (_, rows) => {
  const { values } = await read(`time,cpu,busy\n${rows.join('\n')}`);
  expect(Object.keys(values)).toHaveLength(256);
  expect(new Set(values['cpu255/busy'])).toEqual(new Set([255]));
});

it('groups by two columns', async () => {
  const rows = upTo(8).map((at) => `${at >> 2},${at & 2 ? 'b' : 'a'},${at & 1},${at}`);
  const { values } = await read(`time,host,cpu,busy\n${rows.join('\n')}`);
  expect(values).toEqual({
    'a/cpu 0/busy': [0, 4],
    'a/cpu 1/busy': [1, 5],
    'b/cpu 0/busy': [2, 6],
    'b/cpu 1/busy': [3, 7],
  });
});

it('tells what a column holds that begins late', async () => {
  const rows = upTo(300).map((time) => `${time},1,,`);
  const { values, instants } = await read(`time,a,power,note\n${rows.join('\n')}\n300,1,5 W,hot\n`);
  expect([values.power, instants.length]).toEqual([[5], 1]);
});

it.each([
  [['900 ms', '1.2 s', '2 mins', '50 µs'], 'ms', [900, 1200, 120_000, 0.05]],
  [['900 kB/s', '1.2 MB/s', '15 B/s', '0'], 'kB/s', [900, 1200, 0.015, 0]],
  [['512 MiB', '1.5 GiB'], 'MiB', [512, 1536]],
  [['950', '1.2 K', '3 Mil'], undefined, [950, 1200, 3e6]],
  [['950 req/s', '1.2K req/s'], 'req/s', [950, 1200]],
  [['300 K', '301 K'], 'K', [300, 301]],
  [['900 m', '1.5 km'], 'm', [900, 1500]],
])('scales %j to one unit', async (cells, unit, expected) => {
  const { values, options, warnings } = await read(`time,a\n${cells.map((cell, at) => `${at},${cell}`).join('\n')}`);
  expect([values.a, options.a.unit, warnings]).toEqual([expected, unit, []]);
});

it('does not mix units of different things', async () => {
  const { values, warnings } = await read('time,a\n1,5 V\n2,6 V\n3,7 A\n');
  expect([values.a, warnings]).toEqual([[5, 6], ['A cell of a is not a number of V.']]);
});

it.each([
  ['time,a\n20260314133005,1\n', '13:30:05'],
  ['time,a\n202603141330,1\n', '13:30:00'],
  ['time,a\n20260314133005250,1\n', '13:30:05.250'],
  ['time,a\n20260314T1330,1\n', '13:30:00'],
  ['date,time,a\n20260314,133005,1\n', '13:30:05'],
])('reads the compact time of %j', async (text, time) => {
  expect((await read(text)).times.a).toEqual([wallNs(`2026-03-14T${time}Z`)]);
});

it('takes digits with a unit as a count, though they could be a date', async () => {
  expect((await read('time_ns,a\n20260314133005,1\n')).times.a).toEqual([20260314133005n]);
});

it.each(['(PDH-CSV 4.0) (UTC)(0)', 'time'])('opens headings of over a megabyte that begin with %s', async (first) => {
  const names = upTo(3000).map((at) => `${'counter '.repeat(50)}${at}`);
  const { values } = await read(`"${[first, ...names].join('","')}"\n"03/14/2026 13:30:00.000",${upTo(3000)}\n`);
  expect(values[names[2999]]).toEqual([2999]);
});

it('takes a name as one device, however its accents are composed', async () => {
  const { values } = await read('time,host,a\n1,caf\u00e9,1\n1,b,2\n2,cafe\u0301,3\n2,b,4\n');
  expect(values).toEqual({ 'café/a': [1, 3], 'b/a': [2, 4] });
});

it('says that headings alone have no rows', () =>
  expect(importText('time,a\n', { importer: 'csv' })).rejects.toThrow('no rows with a time and a value'));
