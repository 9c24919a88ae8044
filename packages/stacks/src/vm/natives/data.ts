// Data variables and maps. Epoch 2.0 charges for the declared types; later epochs charge for the bytes.
import { boolValue, type ClarityValue, encodedSize, NONE, TRUE } from '@quoin/serialization/clarity/internal'
import type { Price } from '../../costs/index.js'
import type { Code, Run } from '../run.js'
import type { Native, Natives, Site } from '../site.js'

/** An access that fails is charged for its declared types. */
function access<Result>({ meter }: Run, price: Price, declared: number, action: () => Result): Result {
  try {
    return action()
  } catch (thrown) {
    meter.pay(price, declared)
    throw thrown
  }
}

function compileVarGet(site: Site): Code {
  const variable = site.defined(site.contract.variables)
  const { epoch } = site
  const price = site.prices.fetchVar
  return (run) => {
    const stored = variable.read(epoch)
    run.meter.pay(price, epoch < 2.05 ? variable.type.size : (stored?.size ?? 1))
    return stored?.value ?? NONE
  }
}

function compileVarSet(site: Site): Code {
  const variable = site.defined(site.contract.variables)
  const operand = site.owned(1)
  const { epoch } = site
  const price = site.prices.setVar
  const declared = variable.type.size
  return (run, locals) => {
    run.assertWritable()
    const value = operand(run, locals)
    const { writtenSize } = access(run, price, declared, () => variable.write(value, epoch))
    run.meter.pay(price, epoch < 2.05 ? declared : writtenSize)
    run.meter.keep(epoch < 2.05 ? value.type.size : writtenSize)
    return TRUE
  }
}

function compileMapGet(site: Site): Code {
  const map = site.defined(site.contract.maps)
  const operand = site.borrowed(1)
  const { epoch } = site
  const price = site.prices.fetchEntry
  const declared = map.keyType.size + map.valueType.size
  return (run, locals) => {
    const key = operand(run, locals)
    const stored = access(run, price, declared, () => map.read(key, epoch))
    run.meter.pay(price, epoch < 2.05 ? declared : encodedSize(key) + (stored?.size ?? 0))
    return stored?.value ?? NONE
  }
}

function mapWrite(overwrites: boolean): Native {
  return {
    arity: 3,
    compile(site) {
      const map = site.defined(site.contract.maps)
      const [first, second, copyKey] = [site.borrowed(1), site.owned(2), site.copier(1)]
      const { epoch } = site
      const price = site.prices.setEntry
      const declared = map.keyType.size + map.valueType.size
      const write = (key: ClarityValue, value: ClarityValue) =>
        overwrites ? map.write(key, value, epoch) : map.insert(key, value, epoch)
      return (run, locals) => {
        run.assertWritable()
        const key = first(run, locals)
        const value = second(run, locals)
        copyKey(run, key)
        const stored = access(run, price, declared, () => write(key, value))
        const size = encodedSize(key) + (stored?.writtenSize ?? 0)
        run.meter.pay(price, epoch < 2.05 ? declared : size)
        run.meter.keep(epoch < 2.05 ? key.type.size + value.type.size : size)
        return boolValue(stored !== undefined)
      }
    },
  }
}

function compileMapDelete(site: Site): Code {
  const map = site.defined(site.contract.maps)
  const operand = site.borrowed(1)
  const { epoch } = site
  const price = site.prices.setEntry
  const declared = map.keyType.size
  return (run, locals) => {
    run.assertWritable()
    const key = operand(run, locals)
    const stored = access(run, price, declared, () => map.delete(key, epoch))
    const size = encodedSize(key) + (stored?.writtenSize ?? 0)
    run.meter.pay(price, epoch < 2.05 ? declared : size)
    run.meter.keep(epoch < 2.05 ? key.type.size : size)
    return boolValue(stored !== undefined)
  }
}

export const DATA: Natives = {
  'var-get': { arity: 1, compile: compileVarGet },
  'var-set': { arity: 2, compile: compileVarSet },
  'map-get?': { arity: 2, compile: compileMapGet },
  'map-set': mapWrite(true),
  'map-insert': mapWrite(false),
  'map-delete': { arity: 2, compile: compileMapDelete },
}
