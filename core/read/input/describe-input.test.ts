import { expect, test } from 'vitest';
import { describeUnknown } from './describe-input';

test.each([
  ['', /is empty/],
  ['\x89PNG\r\n\x1a\n\0', /looks like an image/],
  ['\x7fELF\x02\x01', /looks like an ELF/],
  ['\xc1\x1f\xfc\xc1\0', /CTF trace.*Trace Compass/],
  ['7z\xbc\xaf\x27\x1c\0', /a 7z archive.*7z x/],
  ['{"a": 1}', /looks like JSON/],
  ['[    0.000000] Linux version 6.1\n', /looks like a kernel log/],
  ['\nDear reader,\n', /looks like plain text/],
  ['\x01\x02\x03', /looks like binary data/],
])('describes %j in one sentence', (text, expected) => {
  const sentence = describeUnknown(Buffer.from(text, 'latin1'), 'file');
  expect(sentence).toMatch(expected);
  expect(sentence).toMatch(/^file .*Wakeline reads ftrace text.*\.$/);
  expect(sentence).not.toMatch(/\. /);
});

test('says of a header without events how to get some', () => {
  expect(describeUnknown(Buffer.from('# tracer: nop\n#\n'), '-')).toMatch(/^Standard input .*no events.*tracing_on/);
});

test('says of events that it cannot read which options to change', () => {
  const raw = '# tracer: nop\n# entries-in-buffer/entries-written: 1/1\n153 1 8640491974 type: 806\n';
  expect(describeUnknown(Buffer.from(raw), 'file')).toMatch(/^file .*raw.* off, in trace_options/);
});

test('says of a workspace where it opens', () => {
  expect(describeUnknown(Buffer.from('{\n  "format": "wakeline-workspace"'), 'file')).toMatch(/workspace.*window/);
});
