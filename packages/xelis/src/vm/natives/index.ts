import { Halt } from '@quoin/core/engine'
import { refused } from '../faults.js'
import { show } from '../identity.js'
import { methodsOf, type Natives } from '../native.js'
import { asBool, asText, bool, copy, look, memoryOf, type Slot } from '../values.js'
import { ARRAYS } from './arrays.js'
import { BYTES } from './bytes.js'
import { COLLECTIONS } from './collections.js'
import { integerNatives } from './integers.js'
import { ITERATORS } from './iterators.js'
import { STRINGS } from './strings.js'

const isNull = (slot: Slot): boolean => look(slot).kind === 'null'

function expect(optional: Slot, message: string): Slot {
  if (isNull(optional)) throw refused(message)
  return optional
}

const OPTIONALS: Natives = {
  is_none: (_, optional) => bool(isNull(optional)),
  is_some: (_, optional) => bool(!isNull(optional)),
  unwrap: (_, optional) => expect(optional, 'Optional value is null'),
  expect: (_, optional, message) => expect(optional, asText(message)),
  unwrap_or: (_, optional, fallback) => (isNull(optional) ? fallback : optional),
  unwrap_or_else: (_, optional, closure) => (isNull(optional) ? { kind: 'closure', value: closure } : optional),
}

const GLOBALS: Natives = {
  println: (vm, value) => vm.print(look(value)),
  debug: (vm, value) => vm.print(look(value)),
  panic(_, value) {
    throw refused(`Panic: ${show(look(value))}`)
  },
  assert(_, condition) {
    if (!asBool(condition)) throw new Halt('ASSERTION_FAILED', 'Assertion failed')
  },
  require(_, condition, message) {
    const reason = asText(message)
    if (!asBool(condition)) throw refused(reason)
  },
  is_same_ptr: (_, left, right) =>
    bool(left.kind === 'pointer' && right.kind === 'pointer' && left.value === right.value),
  'Self.clone'(vm, value) {
    vm.allocate(memoryOf(look(value)))
    return copy(value)
  },
}

/** The built-ins that need no chain. */
export function coreNatives(): Natives {
  const optionals = methodsOf('optional<A>', OPTIONALS)
  return {
    ...ARRAYS,
    ...BYTES,
    ...STRINGS,
    ...COLLECTIONS,
    ...ITERATORS,
    ...GLOBALS,
    ...optionals,
    ...integerNatives(),
  }
}
