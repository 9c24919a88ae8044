import { QuoinError, quote, toHex, unsupported } from '@quoin/serialization'
import { admits, decodeValue, displayValue, encodeValue, parsePrincipal } from '@quoin/serialization/clarity/internal'
import {
  type Completed,
  type ContractInterface,
  contractInterface,
  isBoot,
  isClarityVersion,
  MEMORY_LIMIT,
} from '@quoin/stacks/simnet'
import { costResultOf } from './reports.js'
import { type ClarityCosts, type ParsedTransactionResult, resultOf, toStacksJs } from './results.js'
import { SimnetBase, type SimnetOptions, simnetError, wholeAmount } from './simnet-base.js'
import { type DeployContractOptions, type Tx, tx } from './transactions.js'
import { bytesOf, type ClarityValue, type StacksJs } from './values.js'

type Access = 'public' | 'private' | 'read-only'

/** Puts the SDK's words in front of a failure, since suites match on them. */
function reworded<Result>(prefix: () => string, action: () => Result): Result {
  try {
    return action()
  } catch (error) {
    throw error instanceof QuoinError ? simnetError(`${prefix()}${error.message}`, error.cause) : error
  }
}

function standardSender(sender: string): string {
  const address = reworded(
    () => `Invalid sender address '${sender}'. `,
    () => parsePrincipal(String(sender)),
  )
  if (address.includes('.'))
    throw simnetError(`Invalid sender address '${sender}'. A contract cannot send a transaction`)
  return address
}

/** clarinet-sdk's `Simnet`, on Quoin's engine. */
export class Simnet extends SimnetBase {
  readonly #stacks: StacksJs

  constructor(stacks: StacksJs, options?: SimnetOptions) {
    super(options)
    this.#stacks = stacks
  }

  callReadOnlyFn(
    contract: string,
    method: string,
    args: readonly ClarityValue[],
    sender: string,
  ): ParsedTransactionResult {
    this.#checkAccess(contract, method, 'read-only')
    return this.#call(contract, method, args, sender)
  }

  callPublicFn(
    contract: string,
    method: string,
    args: readonly ClarityValue[],
    sender: string,
  ): ParsedTransactionResult {
    return this.#mineOne(tx.callPublicFn(contract, method, args, sender))
  }

  callPrivateFn(
    contract: string,
    method: string,
    args: readonly ClarityValue[],
    sender: string,
  ): ParsedTransactionResult {
    return this.#mineOne(tx.callPrivateFn(contract, method, args, sender))
  }

  deployContract(
    name: string,
    content: string,
    options: DeployContractOptions | null,
    sender: string,
  ): ParsedTransactionResult {
    return this.#mineOne(tx.deployContract(name, content, options, sender))
  }

  transferSTX(amount: number | bigint, recipient: string, sender: string): ParsedTransactionResult {
    return this.#mineOne(tx.transferSTX(amount, recipient, sender))
  }

  mineBlock(transactions: readonly Tx[]): ParsedTransactionResult[] {
    this.advance(1, false)
    return transactions.map((transaction) => {
      this.#check(transaction)
      return this.#apply(transaction)
    })
  }

  execute(snippet: string): ParsedTransactionResult {
    const completed = reworded(
      () => 'error: ',
      () => this.simulator.evaluate(snippet),
    )
    return resultOf(this.#stacks, completed, null)
  }

  /** The value in hex, or the failure as text. */
  runSnippet(snippet: string): string {
    try {
      return `0x${toHex(encodeValue(this.simulator.evaluate(snippet).value))}`
    } catch (error) {
      if (error instanceof QuoinError) return `error:\n${error.message}`
      throw error
    }
  }

  /** The console's commands that change or report the chain. */
  executeCommand(line: string): string {
    const [name = '', first, second] = line.trim().split(/\s+/)
    const advance = (burn: boolean) => {
      this.advance(Number(first ?? 1), burn)
      return `new burn height: ${this.burnBlockHeight}\nnew stacks height: ${this.blockHeight}`
    }
    const commands: Readonly<Record<string, () => string>> = {
      '::get_block_height': () => `Current height: ${this.blockHeight}`,
      '::get_stacks_block_height': () => `Current height: ${this.blockHeight}`,
      '::get_burn_block_height': () => `Current height: ${this.burnBlockHeight}`,
      '::get_epoch': () => `Current epoch: ${this.currentEpoch}`,
      '::advance_chain_tip': () => advance(false),
      '::advance_stacks_chain_tip': () => advance(false),
      '::advance_burn_chain_tip': () => advance(true),
      '::mint_stx': () => this.mintSTX(first ?? '', /^\d+$/.test(second ?? '') ? BigInt(second ?? '') : Number.NaN),
      '::set_epoch': () => {
        this.setEpoch(first ?? '')
        return `Epoch updated to: ${this.currentEpoch}`
      },
      '::set_tx_sender': () => {
        this.simulator.sender.set(standardSender(first ?? ''))
        return `tx-sender switched to ${first}`
      },
    }
    const command = Object.hasOwn(commands, name) ? commands[name] : undefined
    if (!command)
      throw unsupported(`The command ${quote(name)}`, `the commands are ${Object.keys(commands).join(', ')}`)
    return command()
  }

  getDataVar(contract: string, name: string): ClarityValue {
    const stored = this.#contract(contract)?.variables.get(name)?.read()
    if (!stored) throw simnetError('value not found')
    return toStacksJs(this.#stacks, stored.value)
  }

  /** An optional. As on the SDK, it throws for a key that was never set. */
  getMapEntry(contract: string, name: string, key: ClarityValue): ClarityValue {
    const map = this.#contract(contract)?.maps.get(name)
    const decoded = decodeValue(bytesOf(this.#stacks, key))
    const stored = map && admits(map.keyType, decoded) ? map.read(decoded) : undefined
    if (!stored) throw simnetError('value not found')
    return toStacksJs(this.#stacks, stored.value)
  }

  getContractSource(contract: string): string | undefined {
    return this.#contract(contract)?.program.source.text
  }

  /** Of the boot contracts, those that have been used are listed. */
  getContractsInterfaces(): Map<string, ContractInterface> {
    const contracts = this.simulator.contracts().map(({ id, program }) => [id, contractInterface(program)] as const)
    return new Map(contracts)
  }

  #idOf(contract: string): string {
    return contract.includes('.') ? contract.replace(/^\./, `${this.deployer}.`) : `${this.deployer}.${contract}`
  }

  #contract(contract: string) {
    return this.simulator.chain.machine.contract(this.#idOf(contract))
  }

  #checkAccess(contract: string, method: string, access: Access): void {
    const found = this.#contract(contract)?.program.functions.get(method)?.access
    if (found !== undefined && found !== access) throw simnetError(`${method} is not a ${access} function`)
  }

  #check(transaction: Tx): void {
    if ('callPublicFn' in transaction)
      this.#checkAccess(transaction.callPublicFn.contract, transaction.callPublicFn.method, 'public')
    if ('callPrivateFn' in transaction)
      this.#checkAccess(transaction.callPrivateFn.contract, transaction.callPrivateFn.method, 'private')
  }

  /** A call of the wrong kind of function mines no block. */
  #mineOne(transaction: Tx): ParsedTransactionResult {
    this.#check(transaction)
    this.advance(1, false)
    return this.#apply(transaction)
  }

  #apply(transaction: Tx): ParsedTransactionResult {
    if ('transferSTX' in transaction) {
      const { amount, recipient, sender } = transaction.transferSTX
      const to = reworded(
        () => `Invalid recipient address '${recipient}'. `,
        () => parsePrincipal(String(recipient)),
      )
      return resultOf(this.#stacks, this.simulator.transfer(wholeAmount(amount), to, standardSender(sender)), null)
    }
    if ('deployContract' in transaction) {
      const { name, content, options, sender } = transaction.deployContract
      const version = options?.clarityVersion
      if (version !== undefined && !isClarityVersion(version)) throw simnetError(`There is no Clarity ${version}`)
      const from = standardSender(sender)
      const deploy = () => this.simulator.deploy(parsePrincipal(`${from}.${name}`), content, version, from)
      const completed = reworded(() => `Contract deployment runtime error: ${sender}.${name} -> `, deploy)
      return resultOf(this.#stacks, completed, this.#costsOf(completed))
    }
    const { contract, method, args, sender } =
      'callPublicFn' in transaction ? transaction.callPublicFn : transaction.callPrivateFn
    return this.#call(contract, method, args, sender)
  }

  #call(contract: string, method: string, given: readonly ClarityValue[], sender: string): ParsedTransactionResult {
    const from = standardSender(sender)
    const id = this.#idOf(contract)
    const args = given.map((value) => decodeValue(bytesOf(this.#stacks, value)))
    const prefix = () =>
      `Call contract function error: ${contract}::${method}(${args.map(displayValue).join(', ')}) -> `
    const functions = this.#contract(contract)?.functions
    if (!functions) throw simnetError(`${prefix()}Contract '${id}' does not exist${cacheHint(id)}`)
    if (!functions.has(method)) throw simnetError(`${prefix()}Method '${method}' does not exist on contract '${id}'`)
    // Suites on stacks.js 6 were written for version 2 of the SDK, which left the function's name out here.
    const named = typeof this.#stacks.ClarityType.Int === 'number' ? '' : ` '${method}'`
    const completed = reworded(
      () => `${prefix()}Error calling contract function${named}: Runtime error while interpreting ${id}: `,
      () => this.simulator.call({ contract: id, function: method, args, access: 'any' }, from),
    )
    const costs = this.#costsOf(completed)
    if (costs) {
      this.costs.push({
        test_name: this.testName,
        contract_id: id,
        method,
        args: args.map(displayValue),
        cost_result: costResultOf(costs),
      })
    }
    return resultOf(this.#stacks, completed, costs)
  }

  #costsOf({ cost, memory }: Completed): ClarityCosts | null {
    return this.options.trackCosts
      ? { total: cost, limit: this.simulator.limit, memory, memory_limit: MEMORY_LIMIT }
      : null
  }
}

function cacheHint(id: string): string {
  return isBoot(id) ? '. Boot contracts are not shipped: list it in clarinet({ requirementsFrom, bootContracts })' : ''
}
