import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import type { Frame } from '../../../core/base/protocol/profile';
import './stack-list.css';

/** Innermost first. A module is named where it changes. */
export function StackList({ frames }: { frames: Frame[] }): ReactElement {
  return (
    <ol className="stack-list mono" aria-label="Stack">
      {frames.map(({ kind, name, module, unresolved }, at) => (
        <li key={at} className={kind}>
          <span className={unresolved ? 'muted' : undefined}>{printable(name)}</span>
          {!unresolved && module !== frames[at - 1]?.module && <span className="muted"> {printable(module)}</span>}
        </li>
      ))}
    </ol>
  );
}
