import { BOOT_HINT, isBoot } from '../project/ids.js'
import { type Declaration, declaredName, readDeclaration } from './declarations.js'
import { atLeast, type Call, exactly, listOf, nameOf, pairOf, readCall } from './forms.js'
import { isNative } from './names.js'
import { ALREADY_REPORTED, fail, Problem, type Problems } from './problems.js'
import type { Program } from './program.js'
import { unknownName } from './spellings.js'
import { contractLiteral, type Expression, type Located } from './syntax.js'
import type { ClarityVersion } from './versions.js'

/** The first thing in an expression that may change state, or `undefined` if nothing can. */
type Write = { readonly at: Located; readonly reason: string } | undefined

const WRITERS = /^(var-set|map-(set|insert|delete)|stx-(transfer|transfer-memo|burn)\?|n?ft-(mint|transfer|burn)\?)$/

/** `(map map map …)` nests without brackets, so the chain bounds this pass separately. */
const MAX_NESTED_BUILT_INS = 161

/** What a contract is checked against. */
export interface Surroundings {
  readonly version: ClarityVersion
  /** The deployed contract with this id. */
  readonly contracts: (id: string) => Program | undefined
}

/** The deployed contract that an expression at `at` names. */
export function deployed({ contracts }: Surroundings, id: string, at: Located): Program {
  const program = contracts(id)
  if (program) return program
  const hint = isBoot(id) ? BOOT_HINT : 'It must be deployed before this one'
  return fail('unknown-contract', at, `There is no contract ${id}`, hint)
}

/** The chain's first pass over expressions, which comes before types and costs nothing. */
class WriteFinder {
  readonly #surroundings: Surroundings
  /** Whether each function so far may write; `undefined` for one whose own check failed. */
  readonly functions = new Map<string, boolean | undefined>()

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings
  }

  in(expression: Expression, depth = 0): Write {
    return expression.kind === 'list' ? this.#inCall(readCall(expression, expression.items), depth) : undefined
  }

  /** Looks at all of them, since a later one may be malformed. */
  #inAll(expressions: readonly Expression[], depth: number): Write {
    let first: Write
    for (const expression of expressions) {
      const write = this.in(expression, depth)
      first ??= write
    }
    return first
  }

  /** Stops at the first write, as the chain does here. */
  #inPairs(pairs: readonly Expression[], shape: string, depth: number): Write {
    for (const pair of pairs) {
      const write = this.in(pairOf(pair, shape)[1], depth)
      if (write) return write
    }
    return undefined
  }

  #inCall(call: Call, depth: number): Write {
    const { head, args, at } = call
    const { version } = this.#surroundings
    if (isNative(head.name, version)) {
      if (depth < MAX_NESTED_BUILT_INS) return this.#inNative(call, depth + 1)
      throw new Problem('limit-exceeded', at, `Built-ins may nest ${MAX_NESTED_BUILT_INS} deep`).unminableIf(true)
    }
    const writes = this.functions.get(head.name)
    if (writes === undefined) {
      throw this.functions.has(head.name)
        ? ALREADY_REPORTED
        : unknownName(head, 'function', version, this.functions.keys())
    }
    return this.#inAll(args, depth) ?? (writes ? { at: head, reason: `\`${head.name}\` may write` } : undefined)
  }

  #inNative(call: Call, depth: number): Write {
    const { head, args, at } = call
    switch (head.name) {
      case 'let': {
        const [bindings, ...body] = atLeast(call, 2)
        const pairs = listOf(bindings, 'a list of bindings').items
        return this.#inPairs(pairs, '(name value)', depth) ?? this.#inAll(body, depth)
      }
      case 'tuple':
        return this.#inPairs(args, '(field value)', depth)
      case 'map':
        return this.#inCall(readCall(at, atLeast(call, 2)), depth)
      case 'filter':
        return this.#inCall(readCall(at, exactly(call, 2)), depth)
      case 'fold':
        return this.#inCall(readCall(at, exactly(call, 3)), depth)
      case 'map-get?':
        return this.#inAll(exactly(call, 2), depth)
      case 'from-consensus-buff?':
        return this.in(exactly(call, 2)[1], depth)
      case 'at-block': {
        const [block, body] = exactly(call, 2)
        const write = this.in(block, depth)
        refuse(this.in(body, depth), '`at-block` can only read')
        return write
      }
      case 'contract-call?':
        return this.#inContractCall(call, depth)
      case 'restrict-assets?': {
        const [owner, allowances, ...body] = atLeast(call, 3)
        return this.#inAll([owner, ...listOf(allowances, 'a list of allowances').items, ...body], depth)
      }
      case 'as-contract?': {
        const [allowances, ...body] = atLeast(call, 2)
        return this.#inAll([...listOf(allowances, 'a list of allowances').items, ...body], depth)
      }
      default: {
        const write = this.#inAll(args, depth)
        return WRITERS.test(head.name) ? { at: head, reason: `\`${head.name}\` writes` } : write
      }
    }
  }

  #inContractCall(call: Call, depth: number): Write {
    const [target, member, ...args] = atLeast(call, 2)
    const { name } = nameOf(member, 'a function')
    const id = contractLiteral(target)
    if (id === undefined) {
      nameOf(target, 'a trait parameter or a constant, or a literal contract')
      return this.#inAll(args, depth) ?? { at: target, reason: 'a call through a trait or a constant may write' }
    }
    const access = deployed(this.#surroundings, id, target).functions.get(name)?.access
    const write = this.#inAll(args, depth)
    return access === 'read-only' ? write : { at: member, reason: `\`${name}\` is not a read-only function of ${id}` }
  }
}

function refuse(write: Write, rule: string): void {
  if (write) fail('write-in-read-only', write.at, `${rule}, and ${write.reason}`)
}

/** A top-level form with its declaration, or with `broken` if it is too malformed to check. */
export type TopLevel = { readonly form: Expression; readonly declaration: Declaration | 'broken' | undefined }

/** Takes the top-level forms apart, in order, and checks that nothing read-only can write. */
export function checkReadOnly(
  forms: readonly Expression[],
  surroundings: Surroundings,
  problems: Problems,
): TopLevel[] {
  const finder = new WriteFinder(surroundings)
  return forms.map((form) => {
    let declaration: TopLevel['declaration'] = 'broken'
    if (problems.isFull) return { form, declaration }
    try {
      declaration = readDeclaration(form)
      if (!declaration) finder.in(form)
      else if (declaration.kind === 'function') {
        const { name } = declaration.name
        const write = finder.in(declaration.body)
        if (declaration.access === 'read-only') refuse(write, `\`${name}\` is read-only`)
        finder.functions.set(name, write !== undefined)
      } else if ('value' in declaration && declaration.value) finder.in(declaration.value)
    } catch (thrown) {
      problems.recover(thrown)
      finder.functions.set(declaredName(form) ?? '', undefined)
    }
    return { form, declaration }
  })
}
