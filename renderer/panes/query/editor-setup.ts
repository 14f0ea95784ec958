import { acceptCompletion, autocompletion, closeBrackets, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { keywordCompletionSource, schemaCompletionSource, SQLDialect } from '@codemirror/lang-sql';
import { bracketMatching, HighlightStyle, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import { type Extension, Prec, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, drawSelection, EditorView, keymap, placeholder } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { SqlFault, SqlTable } from '../../../core/base/protocol/sql';

/** Few, so that they do not crowd the columns out of the list. */
const DUCKDB = SQLDialect.define({
  keywords:
    'select from where group by order having limit offset as on using join left right full inner cross asof natural ' +
    'and or not in is like ilike between exists case when then else end distinct all asc desc with recursive union ' +
    'except intersect over partition qualify window filter cast try_cast describe summarize show tables null true false',
  builtin:
    'count sum min max avg median stddev quantile_disc quantile_cont arg_max arg_min any_value string_agg lag lead ' +
    'row_number coalesce round abs least greatest regexp_matches regexp_extract printf unnest range',
  types: 'bigint hugeint double varchar boolean',
  caseInsensitiveIdentifiers: true,
});

const HIGHLIGHTS = HighlightStyle.define([
  { tag: [tags.keyword, tags.null, tags.bool, tags.typeName], color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--success)' },
  { tag: tags.number, color: 'var(--warning)' },
  { tag: tags.comment, color: 'var(--text-muted)', fontStyle: 'italic' },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--font-mono)', lineHeight: '18px' },
  '.cm-content': { padding: '6px 2px', userSelect: 'text' },
  '.cm-cursor': { borderLeftColor: 'var(--text)' },
  '.cm-placeholder': { color: 'var(--text-muted)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--surface-selected)',
  },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--surface-hover)', outline: '1px solid var(--border-strong)' },
  '.cm-fault': { background: 'var(--error-surface)', textDecoration: 'underline wavy var(--error)' },
  '.cm-tooltip': {
    border: '1px solid var(--border)',
    borderRadius: 'var(--radius)',
    background: 'var(--surface-raised)',
    boxShadow: 'var(--shadow)',
    overflow: 'hidden',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--font-mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '2px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--surface-selected)', color: 'var(--text)' },
  '.cm-completionMatchedText': { textDecoration: 'none', fontWeight: '700' },
  '.cm-completionDetail': { color: 'var(--text-muted)', fontFamily: 'var(--font)', fontStyle: 'normal' },
});

export const markFault = StateEffect.define<SqlFault['place']>();

/** The mark lasts until the text changes. */
const faultMark = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { docChanged, effects, newDoc }) {
    const effect = effects.find((one) => one.is(markFault));
    if (!effect) return docChanged ? Decoration.none : marks;
    const place = effect.value as SqlFault['place'];
    if (!place || newDoc.length === 0) return Decoration.none;
    const from = Math.min(place.from, newDoc.length - 1);
    return Decoration.set(
      Decoration.mark({ class: 'cm-fault' }).range(from, Math.min(newDoc.length, Math.max(place.to, from + 1))),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** A name as it must be written in a query. */
export const sqlName = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : `"${name.replaceAll('"', '""')}"`);

/** CodeMirror offers columns only after `table.`; this offers those of every table that the query names. */
function bareColumns(tables: readonly SqlTable[]): CompletionSource {
  return (context) => {
    const word = context.matchBefore(/\.?\w*/);
    const inside = syntaxTree(context.state).resolveInner(context.pos, -1).name;
    if (
      !word ||
      /^[.\d]/.test(word.text) ||
      (word.text === '' && !context.explicit) ||
      /String|Comment|Quoted/.test(inside)
    )
      return null;
    const words = new Set(
      context.state.doc
        .toString()
        .toLowerCase()
        .match(/[\w:/-]+|\w+/g),
    );
    const named = tables.filter(({ name }) => words.has(name.toLowerCase()));
    // SELECT is written before FROM.
    const owners = new Map(
      (named.length > 0 ? named : tables).flatMap(({ name, columns }) => columns.map((column) => [column, name])),
    );
    const options = [...owners].map(([label, table]) => ({
      label,
      apply: sqlName(label),
      detail: named.length > 0 ? table : undefined,
      boost: named.length > 0 ? 1 : -1,
    }));
    return { from: word.from, options, validFor: /^\w*$/ };
  };
}

export function completions(tables: readonly SqlTable[]): Extension {
  const schema = Object.fromEntries(tables.map(({ name, columns }) => [name.replaceAll('.', '\\.'), columns]));
  const override = [
    bareColumns(tables),
    schemaCompletionSource({ dialect: DUCKDB, schema }),
    keywordCompletionSource(DUCKDB, true),
  ];
  return autocompletion({ override, icons: false });
}

/** Left to the browser, typing over coloured text makes an inline style, which the content policy refuses. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

export function editorSetup(run: () => void): Extension {
  return [
    Prec.highest(
      keymap.of([
        { key: 'Mod-Enter', run: () => (run(), true) },
        { key: 'Tab', run: acceptCompletion },
      ]),
    ),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    DUCKDB.extension,
    syntaxHighlighting(HIGHLIGHTS),
    THEME,
    faultMark,
    typeOverSelection,
    history(),
    drawSelection(),
    bracketMatching(),
    closeBrackets(),
    placeholder('SELECT … FROM spans'),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'Query', tabindex: '0' }),
  ];
}
