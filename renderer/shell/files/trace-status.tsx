import { type ReactElement, useEffect } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import { formatDuration } from '../../../core/base/display/time';
import { baseName } from '../app/files';
import { useTrace } from '../app/trace-store';
import { runCommand } from '../commands/command-table';
import { useLibrary } from '../library/library-store';
import { Button } from '../../shared/ui/button';

export function TraceStatus(): ReactElement {
  const { info, request } = useTrace();
  const alias = useLibrary(({ entries }) => entries?.find(({ path }) => path === request.path)?.alias);
  const name = alias || baseName(request.path);
  useEffect(() => {
    document.title = `${name} – Wakeline`;
    return () => void (document.title = 'Wakeline');
  }, [name]);
  return (
    <>
      <button
        type="button"
        className="trace-name ellipsis"
        title={request.path}
        onClick={() => runCommand('trace.properties')}
      >
        {name}
      </button>
      <span>{info.format}</span>
      {info.cpus > 0 && <span>{countOf(info.cpus, 'CPU')}</span>}
      <span>{countOf(info.events, 'event')}</span>
      <span>{formatDuration(info.ownRange.to - info.ownRange.from, info.unit)}</span>
      {(request.from || request.to) && (
        <Button kind="link" onClick={() => runCommand('trace.part')}>
          Only a part is loaded
        </Button>
      )}
    </>
  );
}
