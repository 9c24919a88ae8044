import { type ClarityValue, formatValue } from '@quoin/serialization/clarity/internal'
import { buildTransaction, type TransactionFields } from '../../client/transaction/build.js'
import { publicKeyOf } from '../../client/transaction/keys.js'
import { signTransaction } from '../../client/transaction/sign.js'
import { addressOf, singleSpender } from '../../client/transaction/spender.js'
import { type Payload, TESTNET, type Transaction } from '../../client/transaction/types.js'
import { StacksLedger, type StacksLedgerOptions } from '../ledger.js'
import { Mempool } from '../mempool.js'
import type { Receipt } from '../receipt.js'

export const FUNDS = 1_000_000_000n
export const FEE = 10_000n

function party(seed: number) {
  const key = Uint8Array.of(...new Uint8Array(32).fill(seed), 1)
  const spender = singleSpender(publicKeyOf(key))
  return { key, spender, address: addressOf(spender, TESTNET) }
}

export type Party = ReturnType<typeof party>
export const [alice, bob, carol] = [party(1), party(2), party(3)]

export const transfer = (recipient: string, amount: bigint): Payload => ({
  kind: 'transfer',
  recipient,
  amount,
  memo: new Uint8Array(),
})
export const deploy = (name: string, source: string, clarityVersion?: number): Payload => ({
  kind: 'deploy',
  name,
  source,
  clarityVersion,
})
/** Calls one of Alice's contracts by its name, or another by its id. */
export function call(contract: string, functionName: string, ...args: ClarityValue[]): Payload {
  return {
    kind: 'call',
    contract: contract.includes('.') ? contract : `${alice.address}.${contract}`,
    functionName,
    args,
  }
}

/** A ledger on which Alice and Bob are funded, with short ways to use it. */
export function createBench(options: StacksLedgerOptions = {}) {
  const ledger = new StacksLedger(options)
  const { chain } = ledger
  for (const { address } of [alice, bob]) chain.accounts.mint(address, FUNDS)

  function build(from: Party, payload: Payload, fields: Partial<TransactionFields> = {}): Transaction {
    const { nonce } = chain.accounts.get(from.address)
    return buildTransaction({ network: TESTNET, origin: from.spender, nonce, fee: FEE, payload, ...fields })
  }

  /** Leaves the block open. */
  function execute(from: Party, payload: Payload, fields?: Partial<TransactionFields>): Receipt {
    return ledger.execute({ transaction: build(from, payload, fields), sender: from.address, sponsor: undefined })
  }

  return {
    ledger,
    chain,
    mempool: new Mempool(ledger),
    build,
    execute,
    signed: (...given: Parameters<typeof build>) => signTransaction(build(...given), given[0].key),
    send(...given: Parameters<typeof execute>): Receipt {
      const receipt = execute(...given)
      ledger.mine(0)
      return receipt
    },
    /** The result as Clarity text, or the reason for a halt. */
    read(contract: string, name: string, ...args: ClarityValue[]): string {
      const execution = ledger.read({
        contract: `${alice.address}.${contract}`,
        function: name,
        args,
        sender: alice.address,
      })
      return execution.status === 'halt' ? execution.halt.reason : formatValue(execution.value)
    },
  }
}
