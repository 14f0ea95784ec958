import { closeCompletion } from '@codemirror/autocomplete';
import { Compartment } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { type ReactElement, useEffect, useRef } from 'react';
import type { SqlTable } from '../../../core/base/protocol/sql';
import { completions, editorSetup, markFault } from './editor-setup';
import { useSql } from './query-store';
import { runQuery } from './run-query';

const completing = new Compartment();

/** Shows what the store says: its text, and the place of an error in that text. */
function follow(view: EditorView, isNewRun: boolean): void {
  const { text, ran, wantsFocus } = useSql.getState();
  if (text !== view.state.doc.toString())
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
  if (isNewRun) {
    const place = ran?.sql === view.state.doc.toString() ? ran.fault?.place : undefined;
    const scroll = place ? [EditorView.scrollIntoView(Math.min(place.from, view.state.doc.length))] : [];
    view.dispatch({ effects: [markFault.of(place), ...scroll] });
  }
  if (!wantsFocus) return;
  useSql.setState({ wantsFocus: false });
  view.focus();
}

export function QueryEditor({ tables }: { tables: readonly SqlTable[] | undefined }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  useEffect(() => {
    // The content policy refuses CodeMirror's style element. In a shadow root it needs none.
    const root = host.current!.shadowRoot ?? host.current!.attachShadow({ mode: 'open' });
    const view: EditorView = new EditorView({
      root,
      parent: root,
      doc: useSql.getState().text,
      extensions: [
        editorSetup(() => (closeCompletion(view), void runQuery())),
        completing.of([]),
        EditorView.updateListener.of(
          ({ docChanged, state }) => docChanged && useSql.setState({ text: state.doc.toString() }),
        ),
      ],
    });
    editor.current = view;
    follow(view, true);
    const unsubscribe = useSql.subscribe(({ ran }, before) => follow(view, ran !== before.ran));
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, []);
  useEffect(() => editor.current?.dispatch({ effects: completing.reconfigure(completions(tables ?? [])) }), [tables]);
  return <div ref={host} className="query-editor" data-text-field />;
}
