import { Copy, FolderOpen } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { printable } from '../../../core/base/display/escape';
import type { EventId } from '../../../core/base/protocol/trace';
import { messageOf, reportError } from '../../shell/app/errors';
import { Button } from '../../shared/ui/button';
import { Confirm } from '../../shared/ui/confirm';
import { closeDialog, Dialog, openDialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { toast } from '../../shared/ui/toast';
import { pluginService } from './plugin-service';

interface Subject {
  id: EventId;
  name: string;
}

/** Asks for a name and writes a plugin: the template, or one that draws this event. */
export function newPlugin(event?: Subject): void {
  openDialog(<NameDialog event={event} />);
}

function NameDialog({ event }: { event?: Subject }): ReactElement {
  const [name, setName] = useState(event?.name.replace(/\W+/g, '_') ?? '');
  const [error, setError] = useState<string>();
  const create = (): Promise<void> =>
    pluginService.create(name.trim(), event?.id).then(
      (file) => openDialog(<WrittenDialog file={file} />),
      (refusal) => setError(messageOf(refusal)),
    );
  return (
    <Dialog
      title={event ? `New Plugin for ${printable(event.name)}` : 'New Plugin'}
      onSubmit={create}
      actions={<Confirm disabled={name.trim() === ''}>Create</Confirm>}
    >
      <Field
        label="Name"
        error={error}
        hint={
          event
            ? 'One TypeScript file that draws this event, with its fields filled in.'
            : 'One commented TypeScript file that works as it is. It needs no build.'
        }
      >
        <input
          value={name}
          placeholder="my-driver"
          aria-invalid={error !== undefined}
          onChange={({ target }) => {
            setName(target.value);
            setError(undefined);
          }}
        />
      </Field>
    </Dialog>
  );
}

/** The file itself is not opened: many desktops take `.ts` for a video. */
function WrittenDialog({ file }: { file: string }): ReactElement {
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(file).then(() => toast('Copied the path'), reportError);
  return (
    <Dialog
      title="The Plugin Is Ready"
      light
      onSubmit={closeDialog}
      actions={
        <>
          <Button icon={Copy} onClick={() => void copy()}>
            Copy Path
          </Button>
          <Button icon={FolderOpen} onClick={() => void pluginService.openFolder().catch(reportError)}>
            Open Folder
          </Button>
          <Button kind="primary" type="submit">
            Done
          </Button>
        </>
      }
    >
      <p className="mono plugin-path">{file}</p>
      <p>Open it in your editor. Each time you save it, the chart is drawn again.</p>
    </Dialog>
  );
}
