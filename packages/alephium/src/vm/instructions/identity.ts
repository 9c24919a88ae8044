import { fromHex, toHex } from '@quoin/serialization'
import { type LockupScript, subContractId, type Value } from '@quoin/serialization/ralph/internal'
import type { Instance } from '../contract-pool.js'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS, hashGas } from '../gas.js'
import { address, bool, byteVec } from '../values.js'
import { popContract } from './control.js'
import { type Entry, entry, type Family } from './entry.js'

const asking = (gas: number, answer: (frame: Frame) => Value): Entry => entry(gas, (frame) => frame.push(answer(frame)))

export const idOf = (frame: Frame): Uint8Array => fromHex(frame.requireContract().id)

/** Whom a call stands for: its contract, or else the owner of the transaction's inputs. */
const actor = (frame: Frame): LockupScript => frame.contract?.address ?? frame.execution.soleInputAddress()

/** The nearest caller that is not the running contract itself. */
function externalCaller(frame: Frame): LockupScript {
  if (!frame.contract) return actor(frame)
  let { caller } = frame
  while (caller?.contract?.id === frame.contract.id) caller = caller.caller
  return actor(caller ?? fail('ExternalCallerNotAvailable'))
}

const callingContract = (frame: Frame): Instance => frame.requireCaller().contract ?? fail('ExpectStatefulContractObj')

/** The price of hashing a parent's id with a path, twice. */
export const pathGas = (path: Uint8Array): number => hashGas(32 + path.length) + hashGas(32)

function subContractIdUnder(parentOf: (frame: Frame) => Uint8Array): Entry {
  return asking(0, (frame) => {
    const path = frame.popBytes()
    const parent = parentOf(frame)
    frame.charge(GAS.veryLow + parent.length + path.length + pathGas(path))
    return byteVec(subContractId(parent, path, frame.execution.block.group))
  })
}

/** Who is running, who called, and what is known of other contracts. */
export const identity = {
  SelfContractId: asking(GAS.veryLow, (frame) => byteVec(idOf(frame))),
  SelfAddress: asking(GAS.veryLow, (frame) => address(frame.requireContract().address)),

  CallerContractId: asking(GAS.low, (frame) => byteVec(idOf(frame.requireCaller()))),
  CallerAddress: asking(GAS.low, ({ caller, execution }) =>
    address(caller ? actor(caller) : execution.soleInputAddress()),
  ),
  IsCalledFromTxScript: asking(GAS.low, (frame) => bool(!frame.requireCaller().contract)),
  CallerInitialStateHash: asking(GAS.low, (frame) => byteVec(callingContract(frame).state.initialStateHash())),
  CallerCodeHash: asking(GAS.low, (frame) => byteVec(callingContract(frame).state.code.hash)),
  ExternalCallerAddress: asking(GAS.low, (frame) => address(externalCaller(frame))),
  ExternalCallerContractId: asking(GAS.low, (frame) => {
    const caller = externalCaller(frame)
    return caller.kind === 'p2c' ? byteVec(caller.contractId) : fail('ExternalCallerIsNotContract')
  }),

  ContractInitialStateHash: asking(GAS.low, (frame) => byteVec(popContract(frame).state.initialStateHash())),
  ContractCodeHash: asking(GAS.low, (frame) => byteVec(popContract(frame).state.code.hash)),
  ContractExists: asking(GAS.contractLoad, (frame) =>
    bool(frame.execution.contracts.find(toHex(frame.popContractId())) !== undefined),
  ),
  SubContractId: subContractIdUnder(idOf),
  SubContractIdOf: subContractIdUnder((frame) => frame.popContractId()),
} satisfies Family
