import type { Plugin } from 'wakeline/plugin';

/** `#rrggbb` from `#rrggbb` or `#rgb`; otherwise undefined. */
export function normalColor(color: string): string | undefined {
  if (/^#[\da-f]{6}$/i.test(color)) return color.toLowerCase();
  return /^#[\da-f]{3}$/i.test(color) ? color.toLowerCase().replace(/[\da-f]/g, '$&$&') : undefined;
}

/** Reads `additional_colors`: an object, or pyTimechart's lines of a name and a colour. */
export function parseColors(colors: NonNullable<Plugin['additional_colors']>): [name: string, color: string][] {
  const entries =
    typeof colors === 'string'
      ? colors
          .split('\n')
          .map((line) => line.trim().split(/\s+/))
          .filter(([name]) => name !== '' && !name.startsWith('#'))
      : Object.entries(colors);
  return entries.map(([name, given]) => {
    const color = normalColor(given);
    if (color === undefined) throw new Error(`The colour of ${name} must be #rrggbb, not ${given}.`);
    return [name, color];
  });
}
