import type { Frame } from '../../base/protocol/profile';

export const isCode = ({ kind }: Frame): boolean => kind !== 'task' && kind !== 'state';

/** Finds plain text in a function's name or module, as C++ names are full of what a pattern would misread. */
export function frameSearch(text: string | undefined): ((frame: Frame) => boolean) | undefined {
  const wanted = text?.trim().toLowerCase();
  if (!wanted) return undefined;
  return ({ name, module }) => name.toLowerCase().includes(wanted) || module.toLowerCase().includes(wanted);
}
