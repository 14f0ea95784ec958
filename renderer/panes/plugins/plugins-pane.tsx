import { CircleAlert, FolderOpen, Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatCount } from '../../../core/base/display/numbers';
import type { PluginFault, PluginStatus, TraceInfo } from '../../../core/base/protocol/trace';
import { hasService } from '../../shell/app/connection';
import { reportError } from '../../shell/app/errors';
import { baseName } from '../../shell/app/files';

import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { runCommand } from '../../shell/commands/command-table';
import { Button } from '../../shared/ui/button';
import { pluginService } from './plugin-service';
import { OpenInEditor } from './open-in-editor';
import './plugins.css';

const errorCount = ({ errors }: PluginStatus): number => errors.reduce((sum, { count }) => sum + count, 0);

/** The user's own come first, and last the built-in importers, which handle no events. */
const rank = ({ builtin, name }: PluginStatus): number => (!builtin ? 0 : name.startsWith('import-') ? 2 : 1);

const askInfo = ({ queries }: OpenTrace): Promise<TraceInfo> => queries.info();

/** Handlers of events' text run after the load, while events are listed, so their errors have to be asked for. */
function usePlugins(): PluginStatus[] {
  const { info } = useTrace();

  return (useQuery(askInfo).value ?? info).plugins;
}

export function PluginsPane(): ReactElement {
  const plugins = usePlugins();
  const ownFirst = [...plugins].sort((a, b) => rank(a) - rank(b));
  return (
    <>
      <div className="pane-bar">
        {hasService('desktop') && (
          <>
            <Button icon={Plus} onClick={() => runCommand('plugins.new')}>
              New Plugin…
            </Button>
            <Button icon={FolderOpen} onClick={() => runCommand('plugins.open-folder')}>
              Open Folder
            </Button>
          </>
        )}
        <span className="muted ellipsis">A plugin is one file. Save it, and the chart is drawn again.</span>
      </div>
      <div className="pane-scroll">
        <table className="plugins" aria-label="Plugins">
          <thead>
            <tr>
              <th>Plugin</th>
              <th className="numeric">Calls</th>
              <th className="numeric">Errors</th>
              <th>Events</th>
              <th>File</th>
            </tr>
          </thead>
          {ownFirst.map((plugin) => (
            <PluginRows key={plugin.id} plugin={plugin} />
          ))}
        </table>
      </div>
    </>
  );
}

function PluginRows({ plugin }: { plugin: PluginStatus }): ReactElement {
  const { id, name, file, builtin, enabled, events, calls, errors } = plugin;
  // The trace says what is on only once it has been loaded again, which can take seconds.
  const [asked, setAsked] = useState<boolean>();
  if (asked === enabled) setAsked(undefined);
  const setEnabled = (wanted: boolean): void => {
    setAsked(wanted);
    pluginService.setEnabled(id, wanted).catch((error) => {
      setAsked(undefined);
      reportError(error);
    });
  };
  return (
    <tbody className={enabled ? undefined : 'muted'}>
      <tr>
        <th scope="row">
          <label>
            <input type="checkbox" checked={asked ?? enabled} onChange={({ target }) => setEnabled(target.checked)} />
            <span className="ellipsis">{name}</span>
          </label>
        </th>
        <td className={calls > 0 ? 'numeric' : 'numeric muted'}>{enabled ? formatCount(calls) : 'off'}</td>
        <td className="numeric error-text">{errors.length > 0 && formatCount(errorCount(plugin))}</td>
        <td className="ellipsis" title={events.join('\n')}>
          {events.join(', ')}
        </td>
        <td className="ellipsis muted" title={file}>
          {builtin ? 'built in' : file}
        </td>
      </tr>
      {errors.map((fault, index) => (
        <FaultRow key={index} fault={fault} editable={!builtin} />
      ))}
    </tbody>
  );
}

function FaultRow({
  fault: { message, file, line, event, count },
  editable,
}: {
  fault: PluginFault;
  editable: boolean;
}): ReactElement {
  return (
    <tr>
      <td colSpan={5}>
        <div className="plugin-fault">
          <CircleAlert className="error-text" role="img" aria-label="error" />
          <div>
            <span className="mono" title={file}>
              {baseName(file)}
              {line !== undefined && `:${line}`}
            </span>{' '}
            {printable(message)} {count > 1 && <span className="badge">{formatCount(count)}×</span>}{' '}
            {editable && <OpenInEditor file={file} />}
            {event !== undefined && <pre className="muted">{printable(event)}</pre>}
          </div>
        </div>
      </td>
    </tr>
  );
}
