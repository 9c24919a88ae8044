import { type AbiConstant, valueToJson } from '@quoin/core/adapter'
import {
  type ClarityValue,
  errValue,
  FALSE,
  intValue,
  listValue,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  NONE,
  okValue,
  someValue,
  TRUE,
  tupleValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { describeClarity } from '../../client/convert.js'
import { type ConstantDefinition, inSourceOrder, type Program } from '../program.js'
import { type Expression, headOf, type List, walk } from '../syntax.js'
import { docs, documentationOf } from './comments.js'
import { abiType } from './types.js'

const KEYWORD_VALUES = new Map<string, ClarityValue>([
  ['true', TRUE],
  ['false', FALSE],
  ['none', NONE],
])

const WRAPPERS = new Map<string, (value: ClarityValue) => ClarityValue>([
  ['some', someValue],
  ['ok', okValue],
  ['err', errValue],
])

const OPERATORS = new Map<string, (left: bigint, right: bigint) => bigint | undefined>([
  ['+', (left, right) => left + right],
  ['-', (left, right) => left - right],
  ['*', (left, right) => left * right],
  ['/', (left, right) => (right === 0n ? undefined : left / right)],
  ['pow', (left, right) => (right < 0n || right > 128n ? undefined : left ** right)],
])

const ERROR_NAME = /^err(or)?[-_]/i

function arithmetic(operator: string, left: ClarityValue | undefined, right: ClarityValue): ClarityValue | undefined {
  if ((left?.kind !== 'int' && left?.kind !== 'uint') || right.kind !== left.kind) return undefined
  const result = OPERATORS.get(operator)?.(left.value, right.value)
  if (result === undefined) return undefined
  if (left.kind === 'uint') return result >= 0n && result <= MAX_UINT ? uintValue(result) : undefined
  return result >= MIN_INT && result <= MAX_INT ? intValue(result) : undefined
}

/** The values that source alone decides: those that depend neither on the deployer nor on the state of the chain. */
class StaticValues {
  readonly #text: string
  readonly #constants = new Map<string, ClarityValue | undefined>()

  constructor({ source, constants }: Program) {
    this.#text = source.text
    for (const { name, value } of constants.values()) this.#constants.set(name, this.of(value))
  }

  constant(name: string): ClarityValue | undefined {
    return KEYWORD_VALUES.get(name) ?? this.#constants.get(name)
  }

  of(expression: Expression): ClarityValue | undefined {
    if (expression.kind === 'literal') return this.#text[expression.start] === '.' ? undefined : expression.value
    if (expression.kind === 'atom') return this.constant(expression.name)
    return expression.kind === 'list' ? this.#ofCall(expression) : undefined
  }

  #ofCall(form: List): ClarityValue | undefined {
    const head = headOf(form) ?? ''
    const args = form.items.slice(1)
    const operands = head === 'tuple' ? args.flatMap((pair) => (pair.kind === 'list' ? pair.items.slice(1) : [])) : args
    const values = operands.flatMap((operand) => this.of(operand) ?? [])
    if (values.length < args.length) return undefined
    if (head === 'list') return listValue(values)
    if (head === 'tuple')
      return tupleValue(args.map((pair, index) => [headOf(pair) ?? '', values[index] ?? NONE] as const))
    const [first, ...rest] = values
    if (first && rest.length === 0) return WRAPPERS.get(head)?.(first)
    return rest.reduce<ClarityValue | undefined>((left, right) => arithmetic(head, left, right), first)
  }
}

/** The names that some `(err name)` wraps. */
function wrappedInErr({ statements }: Program): Set<string> {
  const names = new Set<string>()
  for (const { form } of statements) {
    walk(form, (expression) => {
      const code = expression.kind === 'list' && headOf(expression) === 'err' ? expression.items[1] : undefined
      if (code?.kind === 'atom') names.add(code.name)
    })
  }
  return names
}

/** Splits the constants with a static value into errors, `(err …)` or a bare code, and the rest. */
export function constantsOf(program: Program): Record<'errors' | 'constants', AbiConstant[]> {
  const values = new StaticValues(program)
  const codes = wrappedInErr(program)
  const errors: AbiConstant[] = []
  const constants: AbiConstant[] = []
  const describe = ({ name, form }: ConstantDefinition, value: ClarityValue): AbiConstant => ({
    name,
    type: abiType(value.type),
    value: valueToJson(describeClarity(value)),
    ...docs(documentationOf(program.source, form).text),
  })
  for (const definition of inSourceOrder(program.constants)) {
    const value = values.constant(definition.name)
    if (!value) continue
    if (value.kind === 'err') errors.push(describe(definition, value.value))
    else
      (codes.has(definition.name) || ERROR_NAME.test(definition.name) ? errors : constants).push(
        describe(definition, value),
      )
  }
  return { errors, constants }
}
