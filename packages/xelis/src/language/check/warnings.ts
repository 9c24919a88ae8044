import type { Block, Expression } from '../tree.js'
import { isIntKind, type Type } from '../types/model.js'
import type { Context } from './context.js'

const present = (type: Type): Type => (type.kind === 'optional' ? present(type.parts[0]) : type)

/** The values that a body returns, outside its closures. */
function returnsOf(body: Block | undefined = []): Expression[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'return') return statement.value ?? []
    if (statement.kind === 'if') return [...returnsOf(statement.body), ...returnsOf(statement.otherwise)]
    if (statement.kind !== 'match') return 'body' in statement ? returnsOf(statement.body) : []
    return returnsOf([...statement.arms, ...(statement.otherwise ? [statement.otherwise] : [])].map((arm) => arm.body))
  })
}

/** The chain looks at the value alone, so a u64 is an exit code under `optional<u64>` and `any` too. */
function givesU64(declared: Type, value: Expression): boolean {
  if (value.kind === 'constant') return value.value.kind === 'u64'
  const { kind } = present(declared)
  return (kind === 'any' && value.type ? present(value.type).kind : kind) === 'u64'
}

/** The chain takes every u64 but 0 as a failure, so an entry that returns an id or an amount undoes its own work. */
export function warnOfExitCodes(context: Context): void {
  const givesCodes: boolean[] = []
  const isCode = (value: Expression): boolean => {
    if (value.kind === 'ternary') return isCode(value.left) && isCode(value.right)
    if (value.kind === 'variable') return value.variable.initial?.kind === 'call' && isCode(value.variable.initial)
    if (value.kind !== 'call') return value.kind === 'constant'
    const { target } = value.callee
    return target.kind === 'chunk' ? givesCodes[target.id] === true : target.key === 'panic'
  }
  for (const { kind, name, returns, body } of context.functions) {
    const values = returnsOf(body)
    const canSucceed = values.some(
      (value) => value.kind !== 'constant' || value.value.kind !== 'u64' || value.value.value === 0n,
    )
    givesCodes.push(canSucceed && values.every(isCode))
    if ((kind !== 'entry' && kind !== 'hook') || !returns) continue
    for (const value of values) {
      if (!givesU64(returns, value) || (canSucceed && isCode(value))) continue
      const message = `The chain takes any u64 but 0 that ${name} returns as a failure, and undoes the transaction`
      const hint = 'Return 0 and store the number, or return another type, such as u128'
      context.warn('exit-code', message, value.span, hint)
    }
  }
}

/** Nothing converts an `any`: in `let n: u128 = storage.load(key).unwrap_or(0)`, n may hold a u64. */
export function warnOfFallback(context: Context, declared: Type, value: Expression): void {
  if (value.kind !== 'call' || value.callee.target.kind !== 'native' || value.type?.kind !== 'any') return
  const [, fallback] = value.args
  if (value.callee.target.key !== 'optional<A>.unwrap_or' || !fallback?.type) return
  const [wanted, given] = [present(declared).kind, fallback.type.kind]
  if (wanted === given || !isIntKind(wanted) || !isIntKind(given)) return
  const message = `This stays a ${given} when the contract runs, although a ${wanted} is declared`
  context.warn('fallback-type', message, fallback.span, `Give it the type ${wanted}, as in 0${wanted}`)
}
