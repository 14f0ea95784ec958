import type { ReactElement } from 'react';

/** The kernel's names are no longer than this. */
const SHORT = 15;
const TAIL = 8;
const LAST_PART = /(?<=[./:-])\w{2,10}$/;

/** For a flex line. A long name is cut in its middle, as names like `com.google.android.gms` differ at their ends. */
export function LongName({ name }: { name: string }): ReactElement {
  if (name.length <= SHORT) return <span className="ellipsis">{name}</span>;
  const letters = [...name];
  const tail = LAST_PART.exec(name)?.[0].length ?? TAIL;
  return (
    <span className="long-name">
      <span className="ellipsis">{letters.slice(0, -tail).join('')}</span>
      <span>{letters.slice(-tail).join('')}</span>
    </span>
  );
}
