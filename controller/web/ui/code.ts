import { xml } from '@codemirror/lang-xml';
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { search, searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const COLOURS = HighlightStyle.define([
  { tag: [tags.propertyName, tags.tagName], class: 'code-key' },
  { tag: [tags.string, tags.attributeValue], class: 'code-text' },
  { tag: [tags.comment, tags.meta], class: 'code-comment' },
  { tag: [tags.punctuation, tags.attributeName], class: 'code-mark' },
]);

/** What the editor and the comparison of revisions share. Colours are left to the style sheet. */
export function codeView(label: string, text: string, readOnly: boolean): Extension {
  return [
    EditorView.cspNonce.of(document.querySelector<HTMLElement>('meta[name=style-nonce]')?.nonce ?? ''),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    EditorState.readOnly.of(readOnly),
    /^\s*</.test(text.slice(0, 200)) ? xml() : yaml(),
    syntaxHighlighting(COLOURS),
    lineNumbers(),
    EditorView.lineWrapping,
    highlightSpecialChars(),
    search({ top: true }),
    keymap.of(searchKeymap),
  ];
}
