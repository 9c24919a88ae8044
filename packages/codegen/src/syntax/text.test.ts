import fc from 'fast-check'
import { ts } from 'ts-morph'
import { expect, test } from 'vitest'
import { docComment, stringLiteral, templateLiteral } from './text.js'

const awkward = fc.constantFrom(...'`{}$\\\'"*/@\r\n\t\0 \u2028\u202e\ud800\udc00é😀', '*/', `\${`, '@ts-nocheck')
const text = fc.oneof(fc.string({ unit: awkward, maxLength: 30 }), fc.string({ unit: 'binary' }))

/** The kind and value of each token, comments included, as the compiler scans them from a file saved as UTF-8. */
function tokens(code: string): [ts.SyntaxKind, string | undefined][] {
  const saved = new TextDecoder().decode(new TextEncoder().encode(code))
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, ts.LanguageVariant.Standard, saved)
  const found: [ts.SyntaxKind, string | undefined][] = []
  while (scanner.scan() !== ts.SyntaxKind.EndOfFileToken) found.push([scanner.getToken(), scanner.getTokenValue()])
  return found
}

test('any text is one string literal with that value', () => {
  fc.assert(
    fc.property(text, (value) => {
      expect(tokens(stringLiteral(value))).toEqual([[ts.SyntaxKind.StringLiteral, value]])
    }),
  )
})

test('any text is one template literal with that value', () => {
  fc.assert(
    fc.property(text, (value) => {
      expect(tokens(templateLiteral(value))).toEqual([[ts.SyntaxKind.NoSubstitutionTemplateLiteral, value]])
    }),
  )
})

test('any text is one comment', () => {
  fc.assert(
    fc.property(text, (value) => {
      expect(tokens(docComment(value).join('\n'))).toEqual([[ts.SyntaxKind.MultiLineCommentTrivia, undefined]])
    }),
  )
})

test('a comment keeps documentation tags and disarms directives', () => {
  expect(docComment('@param who the owner\n@ts-expect-error @__PURE__')).toEqual([
    '/**',
    ' * @param who the owner',
    ' * \\@ts-expect-error \\@__PURE__',
    ' */',
  ])
})
