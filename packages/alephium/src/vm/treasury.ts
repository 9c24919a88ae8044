import { toHex } from '@quoin/serialization'
import { equalLockupScripts, type LockupScript } from '@quoin/serialization/ralph/internal'
import { Balances, Funds, Purse } from './balances.js'
import type { Execution } from './execution.js'
import { fail } from './failures.js'
import { GAS } from './gas.js'
import { capacityAfterWrite, idHash, inBucketOrder } from './node-order.js'
import { equalAssets, outputsOf, shortfall } from './outputs.js'
import { ALPH_ID, type ContractState, type Output, type OutputOrigin } from './world.js'

/** A contract's output that this execution has opened. */
interface Vault {
  readonly id: string
  readonly address: LockupScript
  /** Gone once the output is written again or the contract destroyed. */
  purse: Purse | undefined
  /** The methods that have taken the assets. Each may do so once, which is the chain's guard against reentrancy. */
  readonly users: number[]
}

/** The assets of one execution that no call holds, and the inputs and outputs that they become. */
export class Treasury {
  /** What has been paid out so far. */
  readonly payouts = new Balances()
  readonly contractInputs: ContractState[] = []
  readonly generatedOutputs: Output[] = []
  /** The part of the fee that someone has taken over with `payGasFee!`. */
  sponsoredFee = 0n
  autoFunded = 0n
  readonly #execution: Execution
  readonly #vaults = new Map<string, Vault>()
  #vaultBuckets: number | undefined
  #callerFunds: Funds | undefined

  constructor(execution: Execution) {
    this.#execution = execution
  }

  /** The entry method's funds: the inputs, less the fixed outputs and the fee. */
  openCallerFunds(): Funds {
    const { inputs, fixedOutputs } = this.#execution.transaction
    const funds = new Funds()
    const { remaining } = funds
    const balanced =
      inputs.every((input) => remaining.absorb(input.lockupScript, Purse.of(input))) &&
      fixedOutputs.every(
        ({ lockupScript, amount, tokens }) =>
          remaining.take(lockupScript, ALPH_ID, amount) &&
          tokens.every((token) => remaining.take(lockupScript, token.id, token.amount)),
      )
    if (!balanced) fail('InvalidBalances')
    const payer = inputs[0] ?? fail('NoTxInput')
    if (!remaining.take(payer.lockupScript, ALPH_ID, this.#execution.fee)) fail('UnableToPayGasFee')
    this.#callerFunds = funds
    return funds
  }

  /** Opens a contract's output, unless it is open. A `method` that will spend from it can do so only once. */
  openVault(id: string, method?: number): Purse {
    let vault = this.#vaults.get(id)
    if (!vault) {
      this.#execution.meter.charge(GAS.input)
      const state = this.#execution.contracts.get(id)
      vault = { id, address: state.output.lockupScript, purse: Purse.of(state.output), users: [] }
      this.contractInputs.push(state)
      this.#vaultBuckets = capacityAfterWrite(this.#vaults.size, this.#vaultBuckets)
      this.#vaults.set(id, vault)
    }
    if (method !== undefined) {
      if (vault.users.includes(method)) fail('FunctionReentrancy', id, method)
      vault.users.push(method)
    }
    return vault.purse ?? fail('ContractAssetAlreadyFlushed')
  }

  closeVault(id: string): void {
    const vault = this.#vaults.get(id) ?? fail('ContractAssetUnloaded', id)
    if (!vault.purse) fail('ContractAssetAlreadyFlushed')
    vault.purse = undefined
    this.#vaultBuckets = capacityAfterWrite(this.#vaults.size, this.#vaultBuckets)
  }

  /** Tops a purse up from the first input, without approval. */
  fund(owner: LockupScript, purse: Purse, amount: bigint): void {
    const funds = this.#callerFunds ?? fail('TxCallerBalanceNotAvailable')
    const payer = this.#execution.input(0n).lockupScript
    let missing = amount
    for (const source of [funds.remaining, funds.approved]) {
      const available = source.amountOf(payer, ALPH_ID)
      // biome-ignore lint/complexity/useMathMinMax: Math.min takes no bigints
      const taken = available < missing ? available : missing
      source.take(payer, ALPH_ID, taken)
      purse.put(ALPH_ID, taken)
      missing -= taken
    }
    if (missing > 0n) fail('InsufficientFundsForUTXODustAmount', missing)
    this.autoFunded += amount
    this.#execution.record(ALPH_ID, payer, owner, amount)
  }

  /** Lets a script spend what contracts have paid to the transaction's own addresses so far. */
  chainInto({ remaining }: Funds): void {
    for (const owner of this.#execution.inputAddresses) {
      const holding = this.payouts.find(owner)
      if (!holding) continue
      const { purse } = holding
      holding.purse = new Purse()
      if (!remaining.absorb(owner, purse)) fail('ChainCallerOutputsFailed', owner)
    }
  }

  /** The place of a generated output, by default of the next one. */
  originOf(generated = this.generatedOutputs.length): OutputOrigin {
    const { transaction } = this.#execution
    return { transaction, index: transaction.fixedOutputs.length + generated }
  }

  generate(output: Output): void {
    if (output.lockupScript.kind === 'p2c') {
      this.#generateForContract(toHex(output.lockupScript.contractId), output)
    } else {
      this.generatedOutputs.push(output)
      this.#execution.meter.charge(GAS.output)
    }
  }

  #generateForContract(id: string, output: Output): void {
    const spentAt = this.contractInputs.findIndex((input) => input.id === id)
    const spent = this.contractInputs[spentAt] ?? fail('ContractAssetUnloaded', id)
    // A contract created by this transaction has its first output rewritten, and one that is unchanged keeps its own.
    const createdAt = this.generatedOutputs.findIndex((made) =>
      equalLockupScripts(made.lockupScript, output.lockupScript),
    )
    const unchanged = createdAt < 0 && equalAssets(spent.output, output)
    if (createdAt >= 0 || unchanged) this.contractInputs.splice(spentAt, 1)
    if (!unchanged) this.#execution.meter.charge(GAS.output)
    this.closeVault(id)
    if (unchanged) return
    const at = createdAt < 0 ? this.generatedOutputs.length : createdAt
    this.#execution.contracts.update(id, { output, origin: this.originOf(at) })
    this.generatedOutputs[at] = output
  }

  /** Turns everything that is left into outputs, once the last call has returned. */
  settle(): void {
    const { inputAddresses } = this.#execution
    const { payouts } = this
    const [payer] = inputAddresses
    if (payer && this.sponsoredFee > 0n && !payouts.put(payer, ALPH_ID, this.sponsoredFee)) fail('InvalidBalances')

    const vaults = inBucketOrder([...this.#vaults.values()], ({ id }) => idHash(id), this.#vaultBuckets)
    for (const { address, purse } of vaults) if (purse && !payouts.absorb(address, purse)) fail('InvalidBalances')

    for (const { owner, purse } of payouts.holdings) {
      const missing = shortfall(owner, purse)
      if (missing > 0n && !inputAddresses.some((input) => equalLockupScripts(input, owner)))
        this.fund(owner, purse, missing)
    }

    const funds = this.#callerFunds
    const change = funds ? [...funds.approved.holdings, ...funds.remaining.holdings] : []
    for (const { owner, purse } of change) if (!payouts.absorb(owner, purse)) fail('InvalidBalances')

    for (const { owner, purse } of payouts.holdings) {
      const id = owner.kind === 'p2c' ? toHex(owner.contractId) : undefined
      if (id && !this.#vaults.has(id)) fail('ContractAssetUnloaded', id)
      for (const output of outputsOf(owner, purse, 0n)) this.generate(output)
    }
    for (const { id, purse } of vaults) if (purse) fail('EmptyContractAsset', id)
  }
}
