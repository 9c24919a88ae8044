import {
  admitsType,
  type ClarityType,
  type ClarityValue,
  callableValue,
  type Epoch,
  equalTypes,
  errValue,
  listType,
  okValue,
  sanitize,
  someValue,
  type TupleType,
  type TupleValue,
  typedList,
  typedTuple,
} from '@quoin/serialization/clarity/internal'
import type { Program } from '../language/program.js'
import { wrongType } from './halts.js'
import { isContractId, nth } from './operands.js'

type Receive = (value: ClarityValue) => ClarityValue

const unchanged: Receive = (value) => value

function hasFields({ names }: TupleType, { type }: TupleValue): boolean {
  return (
    type.names === names || (type.names.length === names.length && names.every((name, at) => name === type.names[at]))
  )
}

/** Copies `values` only if the cast changes one of them. */
function castEach(values: readonly ClarityValue[], castAt: (index: number) => Receive): readonly ClarityValue[] {
  let copy: ClarityValue[] | undefined
  for (let index = 0; index < values.length; index++) {
    const value = nth(values, index)
    const cast = castAt(index)(value)
    if (cast === value) continue
    copy ??= [...values]
    copy[index] = cast
  }
  return copy ?? values
}

/**
 * From Clarity 2, a contract becomes the trait that the parameter names, at any depth. On the way, tuples and the items
 * of lists take the declared type, which changes the size that later uses are charged for.
 */
function castTo(type: ClarityType): Receive {
  switch (type.kind) {
    case 'trait':
      return (value) =>
        value.kind === 'callable' || (value.kind === 'principal' && isContractId(value.value))
          ? callableValue(value.value, type)
          : value
    case 'optional': {
      const item = castTo(type.item)
      return item === unchanged ? item : (value) => (value.kind === 'some' ? someValue(item(value.value)) : value)
    }
    case 'response': {
      const [ok, err] = [castTo(type.ok), castTo(type.err)]
      if (ok === unchanged && err === unchanged) return unchanged
      return (value) =>
        value.kind === 'ok' ? okValue(ok(value.value)) : value.kind === 'err' ? errValue(err(value.value)) : value
    }
    case 'list': {
      const item = castTo(type.item)
      return (value) => {
        if (value.kind !== 'list') return value
        const items = item === unchanged ? value.value : castEach(value.value, () => item)
        if (items === value.value && value.type.item === type.item) return value
        return typedList(listType(type.item, value.type.length), items)
      }
    }
    case 'tuple': {
      const fields = type.fields.map(castTo)
      const fieldAt = (index: number) => nth(fields, index)
      return (value) => {
        if (value.kind !== 'tuple') return value
        return hasFields(type, value) ? typedTuple(type, castEach(value.value, fieldAt)) : wrongType(type, value)
      }
    }
    default:
      return unchanged
  }
}

/** Whether all values of this type have exactly this type. */
function isRigid(type: ClarityType): boolean {
  if (type.kind === 'tuple') return type.fields.every(isRigid)
  return type.kind === 'uint' || type.kind === 'int' || type.kind === 'bool' || type.kind === 'principal'
}

/** A parameter of one function, for one contract in one epoch. */
export class Receiver {
  readonly #type: ClarityType
  readonly #rigid: boolean
  readonly #convert: Receive
  /** The last type whose values were found to need neither a check nor a cast. */
  #passes: ClarityType | undefined

  constructor(type: ClarityType, program: Program, epoch: Epoch) {
    this.#type = type
    this.#rigid = isRigid(type)
    this.#convert = conversion(type, program, epoch)
  }

  /** Checks an argument, and gives the value that the function sees. */
  receive(value: ClarityValue): ClarityValue {
    if (value.type === this.#passes) return value
    if (!this.#rigid || !equalTypes(value.type, this.#type)) return this.#convert(value)
    this.#passes = value.type
    return value
  }
}

function conversion(type: ClarityType, program: Program, epoch: Epoch): Receive {
  const admit: Receive = (value) => (admitsType(type, value.type, epoch) ? value : wrongType(type, value))
  const cast = castTo(type)
  if (program.version === 1) {
    if (type.kind !== 'trait') return admit
    // Epoch 2.2 failed to recognise the trait parameters of contracts from before 2.1.
    if (epoch === 2.2 && program.epoch < 2.1) return (value) => wrongType(type, value)
    return (value) => (value.kind === 'callable' ? value : admit(cast(value)))
  }
  if (cast === unchanged) return admit
  if (epoch < 4) return (value) => admit(cast(value))
  return (value) => sanitize(type, cast(value), epoch) ?? wrongType(type, value)
}
