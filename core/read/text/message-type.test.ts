import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { FtraceParser, ParserField } from 'wakeline/plugin';
import { messageType } from './message-type';
import { checkParser } from './parser-pattern';

function fieldsOf(text: string, ...patterns: [string, ...ParserField[]][]) {
  const parsers = patterns.map((pattern): FtraceParser => ['e', ...pattern]);
  const type = messageType('e', () => text, parsers);
  const keys = type.keys().filter((key) => key !== 'buf');
  return Object.fromEntries(keys.map((key) => [key, type.field(key)?.read()]));
}

describe('a pattern', () => {
  test.each([
    ['chan=%d dev=%s\n', 'chan=-3 dev=spi 0', [-3, 'spi 0']],
    ['chan=%u\\n', 'chan=7', [7]],
    ['[%s] [%s]', '[] [a] b]', ['', 'a] b']],
    ['comm=%s pid=%d prio=%d', 'comm=a pid=1 b pid=197 prio=120', ['a pid=1 b', 197, 120]],
    ['%s:%d [%d]', 'runc:[2:INIT]:40 [120]', ['runc:[2:INIT]', 40, 120]],
    ['%lx %#llx 0x%08X', 'ff 0x10 0x0000BEEF', [255, 16, 0xbeef]],
    ['%02x%02x %o', '0aff 17', [10, 255, 15]],
    ['cnt-%-2d dep-%-2d|%5d', 'cnt-1  dep-10|   42', [1, 10, 42]],
    ['%-6s|%6s|', 'ab    |    cd|', ['ab', 'cd']],
    ['%c%c %d%%', 'rw 50%', ['r', 'w', 50]],
    ['(a+b)* \\d %q=%zu', '(a+b)* \\d %q=4', [4]],
    ['größe=%d ü=%s', 'größe=1 ü=日本', [1, '日本']],
    ['work struct %p: function %ps', 'work struct 0000000083096a47: function flush [ext4]', ['0x83096a47', 'flush']],
    ['%pS:%s ret=%d', 'rpm_idle+0x15d/0x1a5:0000:00:1f.2 ret=-16', ['rpm_idle', '0000:00:1f.2', -16]],
    ['function=%ps now=%llu', 'function=tick_nohz_handler/0x0 now=9', ['tick_nohz_handler', 9]],
  ])('%j reads %j', (format, text, values) => {
    const names = values.map((_, index) => `f${index}`);
    expect(Object.values(fieldsOf(text, [format, ...names]))).toEqual(values);
  });

  test('wins if it is the first that matches', () => {
    expect(fieldsOf('a=1', ['b=%d', 'b'], ['a=%s', 'text'], ['a=%d', 'number'])).toEqual({ text: '1' });
  });

  test('still serves when a kernel has added fields, unless another matches all', () => {
    expect(fieldsOf('n 1 more=2', ['n %d', 'n'])).toEqual({ n: 1, more: 2 });
    expect(fieldsOf('n 1 more=2', ['n %d', 'n'], ['n %d more=%d', 'a', 'b'])).toEqual({ a: 1, b: 2 });
  });

  test('does not take the start of a word for a number', () => {
    expect(fieldsOf('pid=0xbc (188)', ['pid=%d', 'pid'])).toEqual({ pid: 188 });
  });

  test('passes text through a converter', () => {
    expect(fieldsOf('on', ['%s', ['state', (text) => Number(text === 'on')]])).toEqual({ state: 1 });
  });

  test('keeps 64 bits exactly', () => {
    const text = 'ffffffffffffffff 18446744073709551613 0xffff8d1dfb9a6418 hi';
    const type = messageType('e', () => text, [['e', '%llx %llu %p %s', 'x', 'u', 'p', 's']]);
    expect(['x', 'u', 'p', 's'].map((name) => type.field(name)?.exact())).toEqual([
      2n ** 64n - 1n,
      2n ** 64n - 3n,
      0xffff8d1dfb9a6418n,
      Buffer.from('hi'),
    ]);
  });

  test('gives up on text that a regular expression would never finish', () => {
    expect(fieldsOf('a '.repeat(50_000), [`${'%s '.repeat(8)}!`, ...'abcdefgh'])).toEqual({});
    expect(fieldsOf('a:'.repeat(50_000), [`${'%p:'.repeat(8)}!`, ...'abcdefgh'])).toEqual({});
  });

  test('finds what a lazy regular expression finds', () => {
    const text = fc.string({ unit: fc.constantFrom(...'ab:1 '), maxLength: 14 }).map((inner) => `<${inner}>`);
    const property = fc.property(text, (line) => {
      const match = /^<(.*?):(\d+) (.*?):(.*?)>$/.exec(line);
      const expected = match ? { a: match[1], b: Number(match[2]), c: match[3], d: match[4] } : {};
      expect(fieldsOf(line, ['<%s:%d %s:%s>', ...'abcd'])).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

describe('without a pattern', () => {
  test.each([
    ['irq=28 name=virtio0 req.0', { irq: 28, name: 'virtio0 req.0' }],
    ['vec=7 [action=SCHED]', { vec: 7, action: 'SCHED' }],
    ['runtime=917 [ns] cpu=002, mask=0xff', { runtime: 917, cpu: 2, mask: 255 }],
    ['timer=0000000012345678 fn=poll+0x4/0x20 cmd=', { timer: '0x12345678', fn: 'poll', cmd: '' }],
    ['comm=a pid=1 b pid=0xc5 (197) armed=(0)', { comm: 'a pid=1 b', pid: 197, armed: 0 }],
    ['pid=5 newcomm=a pid=1 b adj=0xffffffff (-1)', { pid: 5, newcomm: 'a pid=1 b', adj: -1 }],
    ['comm=1234 work=0xffff8d1d81c26ef8 (-126317106139400)', { comm: '1234', work: '0xffff8d1d81c26ef8' }],
    ['comm=ARRAY[73, 68, 00, 65] pid=1', { comm: 'sh', pid: 1 }],
    ['prev_state=R+ ==> next_pid=1', { prev_state: 'R+', next_pid: 1 }],
  ])('%j has fields', (text, fields) => expect(fieldsOf(text)).toEqual(fields));

  test.each([
    [0, 'sh', 'R'],
    [1, 'sh', 'S'],
    [2, 'sh', 'D'],
    [64, 'sh', 'x'],
    [64, 'cpuhp/1', 'P'],
    [128, 'kworker/0:1', 'I'],
    [130, 'sh', 'D|K'],
    [256, 'sh', 'R+'],
    [2048, 'sh', 'R+'],
  ])('prev_state %d of %s is %s', (bits, comm, letters) => {
    expect(fieldsOf(`prev_comm=${comm} prev_state=${bits}`).prev_state).toBe(letters);
  });
});

test('the fields follow the message, whose whole text is buf', () => {
  let text = 'n=1';
  const type = messageType('e', () => text, [['e', 'n=%d', 'n']]);
  const [n, buf] = [type.field('n'), type.field('buf')];
  expect([n?.read(), buf?.read()]).toEqual([1, 'n=1']);
  text = `n=2 ${'long '.repeat(200)}`;
  expect([n?.read(), buf?.read()]).toEqual([2, text]);
});

test.each([
  ['dma', /must be an event, a format and its fields/],
  [['dma'], /must be an event, a format and its fields/],
  [['dma', 'a=%d b=%s 5%%', 'a'], /for dma has 2 conversions but names 1 field\./],
  [['dma', 'a=%d', 3], /needs a name, or a name and a function, as its field 1/],
])('checkParser refuses %j', (parser, message) => expect(() => checkParser(parser)).toThrow(message));
