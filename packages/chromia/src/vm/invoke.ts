import { Halt } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import type { Routine } from '../language/app.js'
import type { Attribute } from '../language/types.js'
import type { Context, Tracing } from './context.js'
import type { Native } from './library/entry.js'
import { Dictionary, fail, type Value } from './values.js'

/** Functions call each other at most this deep. */
export const MAX_CALL_DEPTH = 500

/** Enforces `@size`, `@min_size` and `@max_size`. */
export function checkBounds(attribute: Attribute | undefined, value: Value): Value {
  if (!attribute?.size || (typeof value !== 'string' && !(value instanceof Uint8Array))) return value
  const { min, max } = attribute.size
  if (value.length < min) fail(`${attribute.name}: size too small: the minimum is ${min}, got ${value.length}`)
  return value.length > max
    ? fail(`${attribute.name}: size too large: the maximum is ${max}, got ${value.length}`)
    : value
}

/** The halt that an exception stands for. Any other exception is Quoin's fault, and is thrown on. */
export function haltOf(error: unknown, context: Context): Halt {
  let halt = error
  if (error instanceof QuoinError)
    halt = new Halt(error.code === 'UNSUPPORTED' ? 'Unsupported' : 'RuntimeError', error.message)
  // Deep expressions in deep calls, or a value that contains itself, can exhaust the host before a limit of ours.
  if (error instanceof RangeError)
    halt = new Halt('StackOverflow', `The program exhausted the interpreter: ${error.message}`)
  if (!(halt instanceof Halt)) throw error
  halt.span ??= context.at
  return halt
}

/** Runs something whose failure the program handles. Its writes and events are then undone. Limits are not caught. */
export function attempt(context: Context, action: () => Value): Value | Halt {
  const { journal } = context.environment.database
  const { depth, writable, operation } = context
  const [checkpoint, events] = [journal.checkpoint(), operation?.events.length]
  try {
    return action()
  } catch (error) {
    const halt = haltOf(error, context)
    if (/^(StepLimit|SizeLimit|StackOverflow|Unsupported)$/.test(halt.reason)) throw halt
    journal.rollback(checkpoint)
    operation?.events.splice(events ?? 0)
    Object.assign(context, { depth, writable, operation })
    return halt
  }
}

export function callNative(context: Context, native: Native, args: readonly Value[]): Value {
  // The signature by which the call was checked vouches for the arguments.
  return native.apply(context, args as never[])
}

function run(context: Context, routine: Routine, args: readonly Value[]): Value {
  const { at } = context
  if (++context.depth > MAX_CALL_DEPTH) fail(`Calls nest more than ${MAX_CALL_DEPTH} deep`, 'StackOverflow')
  const slots = routine.parameters().map((parameter, index) => checkBounds(parameter, args[index]))
  const result = routine.body()?.({ context, slots, result: undefined })
  context.depth--
  context.at = at
  return result
}

function runTraced(
  context: Context,
  { listener, contract, address, outline, present }: Tracing,
  routine: Routine,
  values: readonly Value[],
): Value {
  const args = Object.fromEntries(
    routine.parameters().map(({ name, type }, index) => [name, present(type, values[index])]),
  )
  const label = context.environment.app.labels.get(routine) ?? routine.name
  listener.enter?.({ contract, address, function: label, args, outline }, { steps: context.steps })
  try {
    const result = run(context, routine, values)
    listener.exit?.({ value: present(routine.result(), result) }, { steps: context.steps })
    return result
  } catch (error) {
    const halt = haltOf(error, context)
    listener.exit?.({ failure: { kind: 'halt', reason: halt.reason, message: halt.message } }, { steps: context.steps })
    throw halt
  }
}

function invokeOne(context: Context, routine: Routine, args: readonly Value[]): Value {
  return context.tracing ? runTraced(context, context.tracing, routine, args) : run(context, routine, args)
}

/** The extensions run first, then the function's own body. Its result type says how their results combine. */
function invokeExtended(context: Context, routine: Routine, args: readonly Value[]): Value {
  const { kind } = routine.result()
  const [items, entries] = [[] as Value[][], new Dictionary()]
  for (const part of routine.body() ? [...routine.extensions, routine] : routine.extensions) {
    const result = invokeOne(context, part, args)
    if ((kind === 'boolean' && result) || (kind === 'nullable' && result !== null)) return result
    if (kind === 'list' && Array.isArray(result)) items.push(result)
    for (const [key, value] of kind === 'map' && result instanceof Dictionary ? result.entries() : []) {
      if (entries.has(key)) fail(`Two extensions of '${routine.name}' give the same key`)
      entries.set(key, value)
    }
  }
  const combined: Partial<Record<typeof kind, Value>> = {
    list: items.flat(1),
    map: entries,
    boolean: false,
    nullable: null,
  }
  return combined[kind]
}

export function invoke(context: Context, routine: Routine, args: readonly Value[]): Value {
  if (routine.modifiers.has('@extendable')) return invokeExtended(context, routine, args)
  return invokeOne(context, routine.extensions[0] ?? routine, args)
}
