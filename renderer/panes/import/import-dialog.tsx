import { type ReactElement, useState } from 'react';
import type { ImportChoice, ImporterEntry } from '../../../core/base/protocol/import';
import { baseName } from '../../shell/app/files';
import { Button } from '../../shared/ui/button';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import './import.css';
import { ParameterForm } from './parameter-form';
import { SeriesChooser } from './series-chooser';
import { useInspection } from './use-inspection';

interface ImportDialogProps {
  path: string;
  choice?: ImportChoice;
  /** What the button that accepts says. */
  action: 'Open' | 'Add' | 'Apply';
  /** An added file has an offset of its own, so the parameter of that name is left out. */
  added?: boolean;
  /** The choice is `undefined` for a trace that is read as one. */
  onAccept(choice: ImportChoice | undefined): unknown;
}

/** Each of these is asked for so often that it is not folded away with the other common parameters. */
const ALWAYS_SHOWN = ['interval'];

function optionLabel({ name, fit }: ImporterEntry, index: number, isTrace: boolean): string {
  return index === 0 && fit > 0 && !isTrace ? `${name} (suggested)` : name;
}

/** Chooses a file's importer, its parameters and its series. */
export function ImportDialog({ path, action, added, onAccept, ...props }: ImportDialogProps): ReactElement {
  const [choice, setChoice] = useState<ImportChoice>(props.choice ?? {});
  const { inspection, pending } = useInspection(path, choice);
  const { importers = [], series = [], isTrace = false, error } = inspection ?? {};
  const name = choice.importer ?? inspection?.importer;
  const importer = importers.find((entry) => entry.name === name);
  const usable = !pending && !error && (isTrace || importer !== undefined);

  const entries = importer?.parameters.filter((entry) => !(added && entry.common && entry.name === 'offset')) ?? [];
  const folded = entries.filter((entry) => entry.common && !ALWAYS_SHOWN.includes(entry.name));
  const form = (shown: typeof entries): ReactElement => (
    <ParameterForm
      entries={shown}
      values={choice.parameters ?? {}}
      onChange={(parameters) => setChoice({ ...choice, parameters })}
    />
  );
  const accept = (): unknown => {
    if (!usable) return;
    closeDialog();
    // Another parameter may have renamed the series, and then the old choice would hide them all.
    const known = choice.series?.filter((key) => series.some((entry) => entry.key === key));
    const stale = known?.length === 0 && choice.series?.length !== 0;
    return onAccept(importer && { ...choice, importer: importer.name, series: stale ? undefined : choice.series });
  };

  return (
    <Dialog
      title={action === 'Apply' ? `Import options of ${baseName(path)}` : `${action} ${baseName(path)}`}
      width={640}
      onSubmit={accept}
      actions={
        <>
          <span className={`import-status ${error && !pending ? 'error-text' : 'muted'}`} role="status">
            {pending ? 'Reading…' : error}
          </span>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button kind="primary" type="submit" disabled={!usable}>
            {action}
          </Button>
        </>
      }
    >
      <Field label="Importer" hint={importer && `${importer.description}. ${importer.reason ?? ''}`}>
        <select value={name ?? ''} onChange={(event) => setChoice({ importer: event.target.value || undefined })}>
          {(isTrace || !importer) && <option value="">{isTrace ? 'None: it is a trace' : 'Choose one'}</option>}
          {importers.map((entry, index) => (
            <option key={entry.name} value={entry.name}>
              {optionLabel(entry, index, isTrace)}
            </option>
          ))}
        </select>
      </Field>
      {importer?.example && (
        <figure className="import-example">
          <figcaption className="muted">It reads text like this</figcaption>
          <pre className="mono">{importer.example}</pre>
        </figure>
      )}
      {importer && form(entries.filter((entry) => !folded.includes(entry)))}
      {importer && (
        <details
          className="import-more"
          open={
            folded.some((entry) => error?.includes(entry.name) || props.choice?.parameters?.[entry.name]) || undefined
          }
        >
          <summary>Times, numbers and encoding</summary>
          {form(folded)}
        </details>
      )}
      {series.length > 0 && (
        <SeriesChooser
          series={series}
          chosen={choice.series}
          onChange={(chosen) => setChoice({ ...choice, series: chosen })}
        />
      )}
    </Dialog>
  );
}
