import { looksLikeTrace } from '../formats';
import { InputError } from './input-error';

export interface Member {
  name: string;
  /** Its first bytes. */
  head(): Promise<Buffer> | Buffer;
}

export const MOST_MEMBERS = 10_000;
const MOST_NAMED = 3;
/** Folders, and what macOS adds to an archive. */
const NOT_CONTENT = /\/$|(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$)/;

export function tooManyMembers(archive: string): InputError {
  return new InputError(`${archive} holds more than ${MOST_MEMBERS} files; unpack it and open the trace inside.`);
}

/** Finds the only file in an archive, or else its only trace. */
export async function chooseMember<M extends Member>(archive: string, all: M[]): Promise<M> {
  const members = all.filter(({ name }) => !NOT_CONTENT.test(name));
  if (members.length === 1) return members[0];
  const traces = [];
  for (const member of members) {
    if (traces.length <= MOST_NAMED && looksLikeTrace(await member.head())) traces.push(member);
  }
  if (traces.length === 1) return traces[0];
  if (traces.length === 0) {
    throw new InputError(`${archive} is an archive without a kernel trace; unpack it and open the file that you want.`);
  }
  const names = traces.map(({ name }, index) => (index < MOST_NAMED ? JSON.stringify(name) : 'more')).join(', ');
  throw new InputError(`${archive} holds several traces (${names}); unpack it and open one of them.`);
}
