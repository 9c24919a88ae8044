import {
  addressParts,
  asciiValue,
  boolValue,
  bufferValue,
  type ClarityValue,
  encodeAddress,
  errValue,
  isContractName,
  NONE,
  okValue,
  principalValue,
  someValue,
  tupleValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { asciiOf, bytesOf, nth, principalOf } from '../operands.js'
import type { Code, Run } from '../run.js'
import { evaluateEach, type Natives, type Site } from '../site.js'
import { prepaid } from './shapes.js'

/** The version bytes of each network's addresses. */
export const ADDRESS_VERSIONS = {
  mainnet: { single: 22, multi: 20 },
  testnet: { single: 26, multi: 21 },
} as const

function isOfNetwork(version: number, { host }: Run): boolean {
  const { single, multi } = ADDRESS_VERSIONS[host.mainnet ? 'mainnet' : 'testnet']
  return version === single || version === multi
}

function compileDestruct(site: Site): Code {
  const operand = site.owned(0)
  const units = site.prices.principalDestruct.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const principal = principalOf(operand(run, locals))
    const { version, hash } = addressParts(principal)
    const [, name] = principal.split('.')
    const parts = tupleValue({
      version: bufferValue(Uint8Array.of(version)),
      'hash-bytes': bufferValue(hash),
      name: name === undefined ? NONE : someValue(asciiValue(name)),
    })
    return isOfNetwork(version, run) ? okValue(parts) : errValue(parts)
  }
}

const OTHER_NETWORK = 0n
const BAD_BYTES = 1n
const BAD_NAME = 2n

function refusal(code: bigint, value: ClarityValue = NONE): ClarityValue {
  return errValue(tupleValue({ error_code: uintValue(code), value }))
}

function compileConstruct(site: Site): Code {
  const operands = site.allBorrowed()
  const copyName = site.count > 2 ? site.copier(2) : undefined
  const units = site.prices.principalConstruct.runtime()
  return (run, locals) => {
    run.meter.spend(units)
    const values = evaluateEach(run, locals, operands)
    const [version] = bytesOf(nth(values, 0), 1)
    if (version === undefined || version >= 32) return refusal(BAD_BYTES)
    const hash = bytesOf(nth(values, 1), 20)
    if (hash.length < 20) return refusal(BAD_BYTES)
    let text = encodeAddress(version, hash)
    if (copyName) {
      copyName(run, nth(values, 2))
      const name = asciiOf(nth(values, 2), 40)
      if (!isContractName(name)) return refusal(BAD_NAME)
      text += `.${name}`
    }
    const principal = principalValue(text)
    return isOfNetwork(version, run) ? okValue(principal) : refusal(OTHER_NETWORK, someValue(principal))
  }
}

export const PRINCIPALS: Natives = {
  'is-standard': prepaid('isStandard', 1, (values, run) =>
    boolValue(isOfNetwork(addressParts(principalOf(nth(values, 0))).version, run)),
  ),
  'principal-destruct?': { arity: 1, compile: compileDestruct },
  'principal-construct?': { arity: { min: 2, max: 3 }, compile: compileConstruct },
}
