import { Refusal } from '@quoin/core/engine'
import { type Token, tokenAt } from '../syntax/lexer.js'
import type { Context } from './context.js'

const MAX_ERRORS = 50
/** How many characters are searched for a body's end, so that a huge one is refused quickly. */
const MAX_SKIP = 100_000

/** The token after the brace that closes `open`. There is none where the braces do not pair up, or a token is broken. */
function tokenAfter(open: Token): Token | undefined {
  let depth = 0
  try {
    for (let token = open; token.kind !== 'end'; token = tokenAt(token.source, token.end)) {
      if (token.start - open.start > MAX_SKIP) break
      if (token.kind === 'symbol') depth += Number(token.text === '{') - Number(token.text === '}')
      if (depth === 0) return token === open ? undefined : tokenAt(token.source, token.end)
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
  }
  return undefined
}

/**
 * Runs `read` on the function body at the cursor. After an error in it, reading goes on below the body: other code sees
 * only a function's head, so no later error follows from this one.
 */
export function recovering(context: Context, read: () => void): void {
  const open = context.cursor.current
  try {
    read()
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    const next = context.errors.length + 1 < MAX_ERRORS ? tokenAfter(open) : undefined
    if (!next) throw error
    context.errors.push(error.diagnostic)
    context.resumeAt(next)
  }
}
