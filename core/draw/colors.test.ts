import { expect, test } from 'vitest';
import { inkOn, TASK_COLORS, THEMES } from './colors';

// Machado, Oliveira and Fernandes (2009) at full severity, on linear RGB.
const VISIONS = {
  typical: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  protanopia: [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
  deuteranopia: [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.01182, 0.04294, 0.968881],
  tritanopia: [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.3039],
};
const TO_CONES = [0.41222, 0.53633, 0.05145, 0.2119, 0.6807, 0.1074, 0.0883, 0.28172, 0.62998];
const TO_OKLAB = [0.21045, 0.79362, -0.00407, 1.978, -2.42859, 0.45059, 0.0259, 0.78277, -0.80868];
/** About three times the least difference that can be noticed in Oklab. */
const APART = 0.06;

const times = (matrix: number[], [a, b, c]: number[]) =>
  [0, 3, 6].map((at) => matrix[at] * a + matrix[at + 1] * b + matrix[at + 2] * c);
const linear = (color: string) =>
  [1, 3, 5]
    .map((at) => parseInt(color.slice(at, at + 2), 16) / 255)
    .map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
const luminance = (color: string) => times([0.2126, 0.7152, 0.0722], linear(color))[0];

test.each(Object.entries(VISIONS))('tasks and states stay apart with %s vision', (_, vision) => {
  const seen = (color: string) =>
    times(
      TO_OKLAB,
      times(
        TO_CONES,
        times(vision, linear(color)).map((v) => Math.min(1, Math.max(0, v))),
      ).map(Math.cbrt),
    );
  for (const { states } of Object.values(THEMES)) {
    const colors = [...TASK_COLORS, states.interrupted, states.waiting, states.blocked];
    const alike = colors.flatMap((a, index) =>
      colors
        .slice(0, index)
        .filter((b) => Math.hypot(...seen(a).map((v, axis) => v - seen(b)[axis])) < APART)
        .map((b) => [a, b]),
    );
    expect(alike).toEqual([]);
  }
});

test.each(TASK_COLORS)('a name on %s has the contrast that WCAG asks of text', (color) => {
  const [dark, light] = [luminance(color), luminance(inkOn(color))].sort((a, b) => a - b);
  expect((light + 0.05) / (dark + 0.05)).toBeGreaterThanOrEqual(4.5);
});
