import { FileUp } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { openPaths } from '../app/files';
import { platform } from '../app/platform';

/** Opens files that are dropped anywhere on the window. */
export function DropTarget(): ReactElement | null {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop')
        void platform()
          .pathsOf([...event.dataTransfer.files])
          .then(openPaths);
    };
    const stop = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, onDrag, { signal: stop.signal });
    return () => stop.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-target">
      <span>
        <FileUp aria-hidden /> Drop to open
      </span>
    </div>
  );
}
