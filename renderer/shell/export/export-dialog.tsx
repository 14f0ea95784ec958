import { type ReactElement, useState } from 'react';
import { formatDuration } from '../../../core/base/display/time';
import type { DataFormat, ExportService } from '../../../core/base/protocol/export';
import { service } from '../app/connection';
import { useTrace } from '../app/trace-store';
import { Button } from '../../shared/ui/button';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { toast } from '../../shared/ui/toast';
import { useView } from '../../shared/view/view-store';

const FORMATS: Record<DataFormat, { name: string; hint: string }> = {
  csv: { name: 'Spans as CSV', hint: 'A line for each span and sample, for a spreadsheet.' },
  json: { name: 'Chrome trace JSON', hint: 'Spans, series and arrows, for Perfetto.' },
  sqlite: { name: 'SQLite database', hint: 'Events with their fields, rows, spans, links and samples.' },
};

export function ExportDialog(): ReactElement {
  const { info, rows } = useTrace();
  const [{ range, selection, hidden }] = useState(useView.getState);
  const parts = { ...(selection && { Selection: selection }), View: range, 'Whole trace': info.range };
  const [format, setFormat] = useState<DataFormat>('csv');
  const [part, setPart] = useState(Object.keys(parts)[0] as keyof typeof parts);
  const [saving, setSaving] = useState(false);
  const isHidden = (id: number | undefined): boolean =>
    id !== undefined && (hidden.has(rows[id].key) || isHidden(rows[id].parent));
  const shown = rows.map(({ id }) => id).filter((id) => !isHidden(id));

  const save = async (): Promise<void> => {
    const { from, to } = parts[part] ?? range;
    setSaving(true);
    try {
      const wish = { format, range: { from: Math.round(from), to: Math.round(to) }, rows: shown };
      const saved = await service<ExportService>('export').saveData(wish);
      if (saved === undefined) return;
      toast(`Saved ${saved}`);
      closeDialog();
    } finally {
      setSaving(false);
    }
  };

  return (
    <Dialog
      title="Export Data"
      onSubmit={save}
      actions={
        <>
          <Button onClick={closeDialog}>Close</Button>
          <Button kind="primary" type="submit" disabled={saving}>
            {saving ? 'Exporting…' : 'Export…'}
          </Button>
        </>
      }
    >
      <Field label="Format" hint={FORMATS[format].hint}>
        <select value={format} onChange={({ target }) => setFormat(target.value as DataFormat)}>
          {Object.entries(FORMATS).map(([value, { name }]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Field label="Range" hint={shown.length < rows.length && 'The rows that you have hidden are left out.'}>
        <select value={part} onChange={({ target }) => setPart(target.value as typeof part)}>
          {Object.entries(parts).map(([name, { from, to }]) => (
            <option key={name} value={name}>
              {name} ({formatDuration(to - from, info.unit)})
            </option>
          ))}
        </select>
      </Field>
    </Dialog>
  );
}
