import type { Span } from '@quoin/core/engine'
import type { Access, Chunk } from '@quoin/serialization/silex/internal'
import { CONSTRUCTOR_HOOK } from '../../release/natives.js'
import { OPCODES } from '../../release/opcodes.js'
import type { Block, Expression, FunctionDeclaration, Pattern, Statement } from '../tree.js'
import { parameterType } from '../types/parameters.js'
import type { Assembler } from './assembler.js'
import { emitExpression } from './expressions.js'

type Of<Kind> = Statement & { readonly kind: Kind }
export type Warn = (code: string, message: string, span: Span, hint?: string) => void

function leavesValue(node: Expression): boolean {
  if (node.kind === 'group') return node.inner.kind === 'call' ? node.type !== undefined : leavesValue(node.inner)
  // What another contract returns stays on the stack unless it is used, since it may return nothing.
  if (node.kind === 'call' || node.kind === 'invoke') return node.type !== undefined && node.type.kind !== 'reply'
  return node.kind !== 'assign'
}

/** Writes the statements of one function. */
class Body {
  readonly #out: Assembler
  readonly #warn: Warn
  readonly #loops: { readonly break: number[]; readonly continue: number[] }[] = []
  /** The jumps past an `if`, with their targets. They are aimed last, since none may point past the chunk's end. */
  readonly exits: [jump: number, target: number][] = []

  constructor(out: Assembler, warn: Warn) {
    this.#out = out
    this.#warn = warn
  }

  store(pattern: Pattern): void {
    if (!Array.isArray(pattern)) {
      this.#out.emit(pattern ? 'MemorySet' : 'Pop', pattern?.slot ?? 0)
      return
    }
    this.#out.emit('Flatten')
    for (const item of pattern) this.store(item)
  }

  #discard(value: Expression): void {
    const out = this.#out
    emitExpression(out, value)
    if (!leavesValue(value)) return
    if (value.kind !== 'invoke') {
      out.emit('Pop')
      return
    }
    // The reference compiler puts this Pop before the call, and a module must have its bytes.
    out.code.splice(-2, 0, OPCODES.Pop[0])
    this.#warn(
      'miscompiled',
      'Silex miscompiles a closure call whose value is unused',
      value.span,
      'Write `let _ =` before it',
    )
  }

  #if({ test, body, otherwise, span }: Of<'if'>): void {
    const out = this.#out
    emitExpression(out, test)
    const skip = out.branch(span, 1, 0, 'JumpIfFalse')
    this.block(body)
    const exit = otherwise || !out.endsInReturn ? out.jump('Jump') : undefined
    out.aim(skip)
    this.block(otherwise ?? [])
    if (exit !== undefined) this.exits.push([exit, out.offset])
  }

  /** A loop's body and step, then the jump back to `start`. `exit` is the jump that ends the loop. */
  #repeat(start: number, exit: number, body: Block, step?: Expression): void {
    const out = this.#out
    const jumps = { break: [exit], continue: [] }
    this.#loops.push(jumps)
    this.block(body)
    this.#loops.pop()
    for (const jump of jumps.continue) out.aim(jump, step ? out.offset : start)
    if (step) emitExpression(out, step)
    out.emit('Jump', start)
    for (const jump of jumps.break) out.aim(jump)
  }

  #while({ test, body, step, span }: Of<'while'>): void {
    const out = this.#out
    const start = out.offset
    emitExpression(out, test)
    this.#repeat(start, out.branch(span, 1, 0, 'JumpIfFalse'), body, step)
  }

  #foreach({ pattern, value, body, span }: Of<'foreach'>): void {
    const out = this.#out
    emitExpression(out, value)
    out.emit('IteratorBegin')
    const start = out.offset
    const exit = out.branch(span, 1, 0, 'IteratorNext')
    this.store(pattern)
    this.#repeat(start, exit, body)
    out.emit('IteratorEnd')
  }

  #match({ value, arms, otherwise, span }: Of<'match'>): void {
    const out = this.#out
    emitExpression(out, value)
    const exits = arms.map(({ test, bindings, body }, index) => {
      if (typeof test !== 'number') emitExpression(out, test)
      const rest = otherwise && index === arms.length - 1 ? arms.length : -1
      const skip = out.branch(span, rest, index, 'Match', typeof test === 'number' ? test + 1 : 0)
      for (const variable of [...bindings, null]) this.store(variable)
      this.block([body])
      const exit = out.jump('Jump')
      out.aim(skip)
      return exit
    })
    this.store(otherwise?.variable ?? null)
    if (otherwise) this.block([otherwise.body])
    for (const exit of exits) out.aim(exit)
  }

  #statement(statement: Statement): void {
    const out = this.#out
    if (statement.kind !== 'block') out.step(statement.span)
    switch (statement.kind) {
      case 'expression':
        this.#discard(statement.value)
        break
      case 'let':
        emitExpression(out, statement.value)
        this.store(statement.pattern)
        break
      case 'return':
        if (statement.value) emitExpression(out, statement.value)
        out.emit('Return')
        break
      case 'break':
      case 'continue':
        this.#loops.at(-1)?.[statement.kind].push(out.jump('Jump'))
        break
      case 'block':
        this.block(statement.body)
        break
      case 'if':
        this.#if(statement)
        break
      case 'while':
        this.#while(statement)
        break
      case 'foreach':
        this.#foreach(statement)
        break
      case 'match':
        this.#match(statement)
    }
  }

  block(statements: Block): void {
    for (const statement of statements) this.#statement(statement)
  }
}

function accessOf({ kind, parameters }: FunctionDeclaration): Access {
  if (kind === 'entry' || kind === 'public')
    return { kind, parameters: parameters.map(({ type }) => parameterType(type)) }
  return kind === 'hook' ? { kind, id: CONSTRUCTOR_HOOK } : { kind: 'internal' }
}

export function emitFunction(out: Assembler, declaration: FunctionDeclaration, warn: Warn): Chunk {
  const body = new Body(out, warn)
  if (declaration.receiver) body.store(declaration.receiver)
  for (const parameter of declaration.parameters) {
    body.store(parameter)
    out.borrowed.add(parameter.slot)
  }
  body.block(declaration.body)
  if (!out.endsInReturn) out.emit('Return')
  for (const [jump, target] of body.exits) out.aim(jump, Math.min(target, out.offset - 1))
  return { code: Uint8Array.from(out.code), access: accessOf(declaration) }
}
