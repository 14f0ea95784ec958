import { CircleDot } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { PRESET_DESCRIPTIONS, type RecordSetup } from '../../../core/base/protocol/record';
import { openPaths } from '../app/files';
import { Button } from '../../shared/ui/button';
import { Confirm } from '../../shared/ui/confirm';
import { closeDialog, Dialog, openDialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { ElsewhereDialog } from './elsewhere-dialog';
import './record.css';
import { firstForm, type Form, requestOf, type TextKey } from './record-form';
import { record, recorder } from './recording';
import { ShellCommand } from './shell-command';
import { StopFields } from './stop-fields';

const CHOICES: { preset: Form['preset']; label: string }[] = [
  { preset: 'scheduling', label: 'Scheduling' },
  { preset: 'power', label: 'Power' },
  { preset: 'io', label: 'I/O' },
  { preset: undefined, label: 'No preset' },
];

const RIGHTS: Partial<Record<RecordSetup['access'], string>> = {
  pkexec: 'Start asks for your password. Only the recorder runs as root.',
  sudo: 'Recording needs root, so Start shows a command for a terminal.',
};

/** The next recording is most often like the last. */
let lastForm: Form | undefined;

function SudoDialog({ command, path }: { command: string; path: string }): ReactElement {
  const open = (): Promise<void> => {
    closeDialog();
    return openPaths([path]);
  };
  const action = (
    <Button kind="primary" type="submit">
      Open the Recording
    </Button>
  );
  return (
    <Dialog title="Record a Trace" width={560} onSubmit={open} actions={action}>
      <p>Recording needs root. Run this in a terminal, and open the recording once it is saved:</p>
      <ShellCommand text={command} />
    </Dialog>
  );
}

/** The dialog closes for the recording, which a banner shows, and comes back if there is more to say. */
async function start(setup: RecordSetup, form: Form): Promise<void> {
  lastForm = form;
  closeDialog();
  const outcome = await record(requestOf(form));
  if (outcome.kind === 'failed') openDialog(<RecordDialog setup={setup} error={outcome.message} />);
  if (outcome.kind === 'needs-sudo') openDialog(<SudoDialog {...outcome} />);
}

function RecordDialog({ setup, error }: { setup: RecordSetup; error?: string }): ReactElement {
  const [form, setForm] = useState(lastForm ?? firstForm(setup.folder));
  const bound = (key: TextKey) => ({
    value: form[key],
    onChange: (event: { target: HTMLInputElement }) => setForm({ ...form, [key]: event.target.value }),
  });
  const actions = <Confirm icon={CircleDot}>Start</Confirm>;
  return (
    <Dialog title="Record a Trace" width={560} onSubmit={() => start(setup, form)} actions={actions}>
      <div className="record-presets" role="radiogroup" aria-label="Preset">
        {CHOICES.map(({ preset, label }) => (
          <label key={label}>
            <input
              type="radio"
              name="preset"
              checked={form.preset === preset}
              onChange={() => setForm({ ...form, preset })}
            />
            <strong>{label}</strong>
            <span className="muted">{preset ? PRESET_DESCRIPTIONS[preset] : 'Only the events below'}</span>
          </label>
        ))}
      </div>
      <Field
        label={form.preset ? 'More events' : 'Events'}
        hint="Names, systems or patterns, such as kmalloc, ext4, syscalls:sys_enter_*"
      >
        <input className="mono" required={!form.preset} pattern=".*[^\s,].*" {...bound('events')} />
      </Field>
      <label className="record-stacks">
        <input
          type="checkbox"
          checked={form.stacks}
          onChange={({ target }) => setForm({ ...form, stacks: target.checked })}
        />
        Kernel stacks at switches
        <span className="muted">to see where each task blocked</span>
      </label>
      <StopFields stop={form.stop} onStop={(stop) => setForm({ ...form, stop })} bound={bound} />
      <Field label="Save in">
        <input required {...bound('folder')} />
      </Field>
      {error ? (
        <p className="error-text" role="alert">
          {error}
        </p>
      ) : (
        RIGHTS[setup.access] && <p className="muted">{RIGHTS[setup.access]}</p>
      )}
    </Dialog>
  );
}

export async function openRecordDialog(): Promise<void> {
  const setup = await recorder.setup();
  openDialog(setup.access === 'absent' ? <ElsewhereDialog reason={setup.reason} /> : <RecordDialog setup={setup} />);
}
