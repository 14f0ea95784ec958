export type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const IS_MAC = typeof navigator !== 'undefined' && navigator.userAgent.includes('Macintosh');

const SHOWN: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  ...(IS_MAC && { Ctrl: '⌘', Alt: '⌥', Shift: '⇧' }),
};

const partsOf = (key: string): string[] => key.split(/\+(?!$)/);

export function keyLabel(key: string): string {
  return partsOf(key)
    .map((part) => SHOWN[part] ?? part)
    .join(IS_MAC ? '' : '+');
}

export function matchesKey(key: string, press: KeyPress): boolean {
  const parts = partsOf(key);
  const name = parts[parts.length - 1];
  // A layout without Latin letters still has their places.
  const isForeign = /^Key/.test(press.code) && press.key.length === 1 && press.key > '\x7f';
  const pressed = isForeign ? press.code.slice(3) : press.key === ' ' ? 'Space' : press.key;
  // Layouts differ in which signs and digits need Shift.
  const isSign = /^[^A-Za-z]$/.test(name);
  return (
    pressed.toLowerCase() === name.toLowerCase() &&
    parts.includes('Ctrl') === (press.ctrlKey || press.metaKey) &&
    parts.includes('Alt') === press.altKey &&
    (isSign || parts.includes('Shift') === press.shiftKey)
  );
}
