import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { importText, wallNs } from '../../../testing/import-text';
import { memorySource } from '../../read/input/byte-source';
import type { Importer } from '../../base/plugin-api/importer';
import { splitLines } from './file-text';
import { OpenImportFile } from './import-file';

const SECOND = 1_000_000_000n;

function open(text: string, parameters = {}) {
  const warnings: string[] = [];
  const source = memorySource(Buffer.from(text));
  const file = new OpenImportFile(source, 'x', { time_zone: 'UTC', ...parameters }, { warn: (m) => warnings.push(m) });
  return { file, warnings, times: () => [...file.lines()].map(({ time }) => time) };
}

describe('timestamps in lines', () => {
  it.each([
    '2026-03-14T13:30:05Z',
    '2026-03-14T19:00:05+05:30',
    '2026-03-14 08:30:05 -0500',
    '2026/03/14 13:30:05.000',
    '2026-03-14 13:30:05,000',
    '14.03.2026 13:30:05',
    '14.03.2026 13.30.05',
    '14/03/26 13:30:05',
    '03/14/2026 01:30:05 PM',
    'Mar 14 14:30:05 CET 2026',
    'Mar 14 01:30:05 PM UTC 2026',
    '14 Mar 2026 13:30:05 GMT',
    '14. Mär 14:30:05 CET 2026',
    '14/Mar/2026:13:30:05 +0000',
    '2026年03月14日 13時30分05秒',
    '2026년 03월 14일 오후 1시 30분 05초',
    '1773495005',
  ])('reads %s', (stamp) => {
    const [line] = open(`${stamp} CPU 12`).file.lines();
    expect([line.time, line.rest]).toEqual([wallNs('2026-03-14T13:30:05Z'), ' CPU 12']);
    expect(open(stamp).file.parse_time(stamp)).toBe(line.time);
  });

  it.each(['Linux 6.12.10 and 5.4.1', 'at 00:11:22:33:44:55', '192.168.10.12', 'ratio 16:09', 'may 3 times'])(
    'finds none in %s',
    (text) => expect([...open(text).file.lines()][0]).toMatchObject({ rest: text, time: 0n }),
  );

  it('keeps every nanosecond, and 12 AM is midnight', () => {
    expect(open('2026-03-14T13:30:05.123456789Z').times()).toEqual([wallNs('2026-03-14T13:30:05Z') + 123_456_789n]);
    expect(open('11:59:59 PM\n12:00:01 AM').times()).toEqual([86_399n * SECOND, 86_401n * SECOND]);
  });

  it('goes forward through the hour that comes twice, and over the one that is missing', () => {
    const berlin = (text: string) => open(text, { time_zone: 'Europe/Berlin' }).times();
    expect(berlin('2026-10-25 02:59:59\n2026-10-25 02:00:00\n2026-10-25 02:00:01')).toEqual(
      ['00:59:59', '01:00:00', '01:00:01'].map((time) => wallNs(`2026-10-25T${time}Z`)),
    );
    expect(berlin('2026-03-29 01:59:59\n2026-03-29 03:00:00')).toEqual(
      ['00:59:59', '01:00:00'].map((time) => wallNs(`2026-03-29T${time}Z`)),
    );
  });

  it('keeps even steps through the hour that comes twice, forwards and backwards', () =>
    fc.assert(
      fc.property(fc.constantFrom(1, 10, 15, 30, 60), fc.nat(59), fc.boolean(), (step, phase, reversed) => {
        const first = Date.parse('2026-10-24T21:00:00Z') + phase * 60_000;
        const moments = Array.from({ length: 480 / step }, (_, at) => first + at * step * 60_000);
        if (reversed) moments.reverse();
        // Summer time ends at 01:00 UTC.
        const shown = moments.map((ms) => ms + (ms < Date.parse('2026-10-25T01:00:00Z') ? 2 : 1) * 3_600_000);
        const text = shown.map((ms) => new Date(ms).toISOString().slice(0, 19)).join('\n');
        expect(open(text, { time_zone: 'Europe/Berlin' }).times()).toEqual(
          moments.map((ms) => BigInt(ms) * 1_000_000n),
        );
      }),
      { seed: 1, numRuns: 40 },
    ));

  it('tells the order of day and month by a later date or by midnight, and else does not guess', () => {
    expect(open('01/02/2024 10:00:00\n01/13/2024 10:00:00').times()[0]).toBe(wallNs('2024-01-02T10:00:00Z'));
    expect(open('01/02/2024 23:59:59\n02/02/2024 00:00:01').times()[0]).toBe(wallNs('2024-02-01T23:59:59Z'));
    const single = open('01/02/2024 10:00:00');
    expect([single.times(), single.warnings]).toEqual([[36_000n * SECOND], [expect.stringContaining('date_order')]]);
  });
});

it('reads numbers as Intl writes them in any locale', () => {
  const locales = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE'];
  const formats = locales.map((locale) => new Intl.NumberFormat(locale, { minimumFractionDigits: 2 }));
  const { file } = open('');
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(...formats), (cents, format) => {
      expect(file.parse_number(format.format(cents / 100))).toBe(cents / 100);
    }),
    { seed: 1, numRuns: 500 },
  );
  for (const text of ['', '1.2.3', '12,34,5', '0x10', 'e5', '-', '1 2'])
    expect(file.parse_number(text)).toBeUndefined();
});

it('splits lines alike wherever the chunks end', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: fc.constantFrom('a', '\r', '\n'), minLength: 1 })), (chunks) => {
      expect([...splitLines([...chunks, 'z'])]).toEqual(`${chunks.join('')}z`.split(/\r\n|\r|\n/));
    }),
    { seed: 1 },
  );
});

describe('choosing and running an importer', () => {
  const importer = (name: string, fit: boolean | number | string, more: Partial<Importer> = {}): Importer => ({
    name,
    description: '',
    can_handle: () => fit,
    parse: (_, out) => ['a', 'b'].forEach((series, time) => out.add_sample(out.find_series('', '', series), time, 1)),
    ...more,
  });
  const all = [importer('good', 0.5), importer('best', true), importer('never', 'No.', { parse() {} })];

  it('takes the best fit, the one that is named, or a later one of the same name', async () => {
    expect((await importText('x', {}, all)).format).toBe('best');
    expect((await importText('x', { importer: 'good' }, all)).format).toBe('good');
    expect((await importText('x', {}, [...all, importer('best', false)])).format).toBe('good');
  });

  it.each([
    [{ importer: 'bset' }, 'There is no importer "bset"; did you mean best?'],
    [{ importer: 'never' }, 'The never importer found nothing in x. No.'],
    [{ parameters: { intervall: '1' } }, 'no parameter "intervall"; did you mean interval?'],
    [{ parameters: { interval: 'soon' } }, 'interval must be a number, not "soon"'],
    [{ parameters: { interval: '0' } }, 'must be more than 0'],
    [{ parameters: { decimal: 'dot' } }, 'one of auto, point, comma'],
    [{ parameters: { time_zone: 'Mars' } }, '"Mars" is not a time zone'],
  ])('refuses %j', (choice, message) => expect(importText('x', choice, all)).rejects.toThrow(message));

  it('does not hide a can_handle that throws', async () => {
    const broken = importer('mine', true, { can_handle: (head) => head['line'].length });
    await expect(importText('x', {}, [broken])).rejects.toThrow('The can_handle of mine failed: TypeError');
    expect((await importText('x', {}, [broken, ...all])).warnings).toEqual([expect.stringContaining('mine failed')]);
  });

  it('keeps only the chosen series, and the extent of all', async () => {
    const { values, data } = await importText('x', { series: ['\t\tb'] }, all);
    expect([values, data.first, data.last]).toEqual([{ b: [1] }, 0, 1]);
  });

  it('names the line and the place of a fault', async () => {
    const parse = (file) => {
      for (const line of file.lines()) void /\d/.exec(line.text)[0];
    };
    await expect(importText('1\nx', {}, [importer('mine', true, { parse })])).rejects.toThrow(
      /The mine importer failed at line 2: TypeError.*import-file\.test\.ts:\d+/,
    );
  });
});
