import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language'
import { setDiagnostics } from '@codemirror/lint'
import { tags } from '@lezer/highlight'
import type { Diagnostic } from '@quoin/core/engine'
import { basicSetup, EditorView } from 'codemirror'

const KEYWORDS =
  /^(define-.*|let|if|else|match|begin|Contract|Abstract|Interface|TxScript|pub|fn|mut|event|emit|enum|const|struct|mapping|return|for|while|import|implements|extends|contract|token|nft|public|private|property|trigger|constructor|global|local|throw|entry|hook|foreach|module|entity|operation|query|function|val|var|key|index|mutable|create|update)$/

/** Enough to colour every language here: comments, strings, numbers, keywords and built-ins. */
function token(stream: StringStream): string | null {
  if (stream.match(/^(;;|\/\/).*/)) return 'comment'
  if (stream.match(/^(u?"([^"\\]|\\.)*"?|b?`[^`]*`?)/)) return 'string'
  if (!stream.match(/^[@\w][\w!?-]*/)) stream.next()
  const word = stream.current()
  if (/^(u?\d|true$|false$|none$)/.test(word)) return 'number'
  if (KEYWORDS.test(word)) return 'keyword'
  return /^@|\w[!?]$/.test(word) ? 'typeName' : null
}

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--muted)' },
  { tag: [tags.string, tags.number], color: 'var(--good)' },
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: tags.typeName, color: 'var(--blue)' },
])

export interface Editor {
  open(text: string): void
  mark(diagnostics: readonly Diagnostic[]): void
  goTo(place: Diagnostic): void
}

export function createEditor(parent: HTMLElement, onChange: (text: string) => void): Editor {
  const extensions = [
    basicSetup,
    EditorView.lineWrapping,
    StreamLanguage.define({ token }),
    syntaxHighlighting(colours),
    EditorView.contentAttributes.of({ 'aria-label': 'Contract source' }),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
  ]
  let view = new EditorView({ parent, extensions })
  const offsetOf = ({ line, column }: Diagnostic): number => {
    const { from, to } = view.state.doc.line(Math.min(line, view.state.doc.lines))
    return Math.min(from + column - 1, to)
  }
  return {
    // A view of its own for each file, so that undo cannot bring back the text of another.
    open(doc) {
      view.destroy()
      view = new EditorView({ parent, extensions, doc })
    },
    mark(diagnostics) {
      const marks = diagnostics.map((diagnostic) => {
        const from = offsetOf(diagnostic)
        const width = /\^+$/.exec(diagnostic.frame ?? '')?.[0].length ?? 0
        return {
          from,
          to: Math.min(from + width, view.state.doc.length),
          severity: diagnostic.severity,
          message: diagnostic.message,
        }
      })
      view.dispatch(setDiagnostics(view.state, marks))
    },
    goTo(place) {
      view.dispatch({ selection: { anchor: offsetOf(place) }, scrollIntoView: true })
      view.focus()
    },
  }
}
