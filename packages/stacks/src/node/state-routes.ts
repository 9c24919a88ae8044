import { QuoinError } from '@quoin/serialization'
import { admits, type ClarityValue, NONE } from '@quoin/serialization/clarity/internal'
import { contractInterface } from '../language/interface.js'
import type { StacksLedger } from '../ledger/ledger.js'
import type { Contract } from '../vm/contract.js'
import { contractFrom, idFrom, isHash, jsonBody, principalFrom, valueFrom } from './inputs.js'
import { haltText, valueHex } from './outputs.js'
import { badRequest, type Call, notFound, type Routes } from './router.js'

const u128 = (amount: bigint) => `0x${amount.toString(16).padStart(32, '0')}`

/** A node's routes that read accounts and contracts, at the newest block or at `?tip=`. A devnet gives no proofs. */
export function stateRoutes(ledger: StacksLedger): Routes {
  const { chain } = ledger

  function atTip<Result>({ query }: Call, read: () => Result): Result {
    // A node takes a malformed tip to mean its newest block.
    const tip = query.get('tip') ?? ''
    const block = isHash(tip) ? chain.blocks.byId(idFrom(tip)) : chain.blocks.head
    if (!block) throw notFound('Chain tip not found')
    try {
      return chain.visit(block.height, read)
    } catch (error) {
      throw error instanceof QuoinError && error.code === 'STATE_PRUNED' ? notFound(error.message) : error
    }
  }

  /** `read` gives `undefined` for what is not there. */
  function inContract<Result>(
    call: Call,
    what: string,
    read: (contract: Contract | undefined, member: string) => Result | undefined,
  ): Result {
    const id = contractFrom(call.params)
    // A boot contract that this deploys should outlast the read.
    chain.program(id)
    const result = atTip(call, () => read(chain.machine.contract(id), call.params[2] ?? ''))
    if (result === undefined) throw notFound(`${what} not found`)
    return result
  }

  const data = (value: ClarityValue | undefined) => value && { data: valueHex(value) }

  return {
    'GET /v2/accounts/*'(call) {
      const principal = principalFrom('the principal', call.params[0])
      const { unlocked, locked, unlockHeight, nonce } = atTip(call, () => chain.accounts.get(principal))
      return {
        balance: u128(unlocked),
        locked: u128(locked),
        unlock_height: Number(unlockHeight),
        nonce: Number(nonce),
      }
    },

    'GET /v2/contracts/interface/*/*': (call) =>
      inContract(call, 'Contract interface', (contract) => contract && contractInterface(contract.program)),

    'GET /v2/contracts/source/*/*': (call) =>
      inContract(
        call,
        'Contract source',
        (contract) =>
          contract && {
            source: contract.program.source.text,
            publish_height: ledger.deploys.get(contract.id)?.block?.height ?? 0,
          },
      ),

    'GET /v2/data_var/*/*/*': (call) =>
      inContract(call, 'Data var', (contract, name) => data(contract?.variables.get(name)?.read(chain.epoch)?.value)),

    'GET /v2/constant_val/*/*/*': (call) =>
      inContract(call, 'Constant', (contract, name) => data(contract?.constants.get(name))),

    'POST /v2/map_entry/*/*/*'(call) {
      const key = valueFrom('the key', jsonBody(call))
      // A node only looks up the key's bytes, so an unknown map or a key of another type is just no entry.
      return inContract(call, 'Map', (contract, name) => {
        const map = contract?.maps.get(name)
        const entry = map && admits(map.keyType, key, chain.epoch) ? map.read(key, chain.epoch) : undefined
        return data(entry?.value ?? NONE)
      })
    },

    'POST /v2/contracts/call-read/*/*/*'(call) {
      const body = Object(jsonBody(call))
      if (!Array.isArray(body.arguments)) throw badRequest('Expected a list of arguments')
      const request = {
        contract: contractFrom(call.params),
        sender: principalFrom('the sender', body.sender),
        sponsor: (body.sponsor ?? undefined) && principalFrom('the sponsor', body.sponsor),
        args: body.arguments.map((argument: unknown, index: number) => valueFrom(`argument ${index}`, argument)),
      }
      const execution = inContract(call, 'Function', (_, name) => ledger.read({ ...request, function: name }))
      if (execution.status !== 'halt') return { okay: true, result: valueHex(execution.value) }
      return { okay: false, cause: execution.cost.writeCount > 0 ? 'NotReadOnly' : haltText(execution) }
    },
  }
}
