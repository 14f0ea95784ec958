import { expect, test } from 'vitest';
import { matchesKey } from './keys';

const NONE = { code: '', ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };

test.each([
  ['W', { key: 'w' }, true],
  ['W', { key: 'W' }, true],
  ['W', { key: 'W', shiftKey: true }, false],
  ['W', { key: 'w', ctrlKey: true }, false],
  ['W', { key: 'ц', code: 'KeyW' }, true],
  ['W', { key: 'z', code: 'KeyW' }, false],
  ['Ctrl+Shift+P', { key: 'P', metaKey: true, shiftKey: true }, true],
  ['/', { key: '/', shiftKey: true }, true],
  ['+', { key: '+', shiftKey: true }, true],
  ['Ctrl++', { key: '+', ctrlKey: true }, true],
  ['Space', { key: ' ' }, true],
  ['ArrowLeft', { key: 'ArrowLeft', altKey: true }, false],
])('%s and %j: %s', (key, press, expected) => {
  expect(matchesKey(key, { ...NONE, ...press })).toBe(expected);
});
