import { type ReactElement, useState } from 'react';
import { chartSvg, preparePicture, type PictureOptions } from '../../core/draw/picture';
import { countOf } from '../../core/base/display/numbers';
import type { Command } from '../shell/app/feature';
import { baseName, saveFile } from '../shell/app/files';
import { currentTrace, type OpenTrace } from '../shell/app/trace-store';
import { Button } from '../shared/ui/button';
import { closeDialog, Dialog, openDialog } from '../shared/ui/dialog';
import { Field } from '../shared/ui/field';
import { toast } from '../shared/ui/toast';
import { useView } from '../shared/view/view-store';
import { CanvasSurface } from './canvas-surface';
import { useChart } from './chart-store';
import { chartTheme } from './chart-theme';

type Extent = 'view' | 'selection';
type Output = 'svg' | 'png' | 'clipboard';

const PNG_DENSITY = 2;
const LEAST_WIDTH = 1200;

function optionsFor(extent: Extent): PictureOptions {
  const { range, selection, span, markers, overlays, seriesLooks, toggles } = useView.getState();
  const { rowWindow, size } = useChart.getState();
  return {
    range: extent === 'selection' ? selection : range,
    layout: rowWindow.layout,
    width: Math.max(LEAST_WIDTH, Math.round(size.width) + 240),
    theme: chartTheme(),
    wakes: toggles.wakes,
    annotations: { selection: extent === 'view' ? selection : undefined, span, markers, overlays, seriesLooks },
  };
}

async function chartPng(trace: OpenTrace, options: PictureOptions): Promise<{ data: Blob; rowsLeftOut: number }> {
  const picture = await preparePicture(trace.queries, { ...options, density: PNG_DENSITY });
  const surface = new CanvasSurface(document.createElement('canvas'));
  surface.paint(picture.width, picture.height, PNG_DENSITY, () => picture.draw(surface));
  const data = await new Promise<Blob | null>((resolve) => surface.canvas.toBlob(resolve, 'image/png'));
  if (!data) throw new Error('The picture is too large for a PNG. Hide some rows, or save it as SVG.');
  return { data, rowsLeftOut: picture.rowsLeftOut };
}

async function exportPicture(output: Output, extent: Extent): Promise<void> {
  const trace = currentTrace();
  if (!trace) return;
  const made = await (output === 'svg'
    ? chartSvg(trace.queries, optionsFor(extent))
    : chartPng(trace, optionsFor(extent)));
  const data = 'svg' in made ? new Blob([made.svg], { type: 'image/svg+xml' }) : made.data;
  if (output === 'clipboard') {
    await navigator.clipboard.write([new ClipboardItem({ [data.type]: data })]);
    toast(`Copied a picture of the ${extent}`);
  } else await saveFile(`${baseName(trace.info.path).replace(/(.)\.[^.]*$/, '$1')}.${output}`, data);
  if (made.rowsLeftOut > 0)
    toast(`${countOf(made.rowsLeftOut, 'row')} did not fit in the picture. Filter or hide some.`, 'error');
}

function ExportPicture(): ReactElement {
  const hasSelection = useView((view) => view.selection !== undefined);
  const [extent, setExtent] = useState<Extent>(hasSelection ? 'selection' : 'view');
  const [output, setOutput] = useState<Output>('svg');
  return (
    <Dialog
      title="Export Picture"
      width={360}
      onSubmit={() => (closeDialog(), exportPicture(output, extent))}
      actions={
        <Button kind="primary" type="submit">
          {output === 'clipboard' ? 'Copy' : 'Save…'}
        </Button>
      }
    >
      <Field label="Range" hint="With the rows that the timeline shows, also those scrolled out of sight.">
        <select value={extent} onChange={({ target }) => setExtent(target.value as Extent)}>
          <option value="view">The view</option>
          <option value="selection" disabled={!hasSelection}>
            The selection
          </option>
        </select>
      </Field>
      <Field label="Format">
        <select value={output} onChange={({ target }) => setOutput(target.value as Output)}>
          <option value="svg">SVG</option>
          <option value="png">PNG</option>
          <option value="clipboard">PNG on the clipboard</option>
        </select>
      </Field>
    </Dialog>
  );
}

export const PICTURE_COMMANDS: Command[] = [
  {
    id: 'picture.export',
    label: 'Export Picture…',
    menu: 'File',
    order: 300,
    run: () => openDialog(<ExportPicture />),
  },
  {
    id: 'picture.copy',
    label: 'Copy Picture of the View',
    menu: 'File',
    order: 301,
    keys: ['Ctrl+Shift+C'],
    run: () => exportPicture('clipboard', 'view'),
  },
];
