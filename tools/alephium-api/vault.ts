import { toHex } from '@quoin/serialization'
import { constantInstruction, encodeFields, encodeInstruction, parseAddress } from '@quoin/serialization/ralph/internal'
import type { Account, Session } from './session.js'

const SOURCE = `
Contract Vault(mut total: U256) {
  mapping[U256, U256] notes
  event Taken(by: Address, amount: U256)

  pub fn getTotal() -> U256 { return total }

  @using(assetsInContract = true, updateFields = true, checkExternalCaller = false)
  pub fn take(amount: U256) -> () {
    emit Debug(\`taking \${amount}\`)
    assert!(amount < 100000, 7)
    total = total + amount
    transferTokenFromSelf!(callerAddress!(), selfTokenId!(), amount)
    emit Taken(callerAddress!(), amount)
  }

  @using(preapprovedAssets = true, assetsInContract = true, checkExternalCaller = false)
  pub fn put(amount: U256) -> () { transferTokenToSelf!(callerAddress!(), selfTokenId!(), amount) }

  @using(checkExternalCaller = false)
  pub fn note(key: U256) -> () { if (notes.contains!(key)) { notes.remove!(key) } else { notes.insert!(key, total) } }

  @using(assetsInContract = true, checkExternalCaller = false)
  pub fn close(unused: U256) -> () { destroySelf!(callerAddress!()) }

  fn twice(amount: U256) -> U256 { return 2 * amount }
}
TxScript Take(vault: Vault, amount: U256) { vault.take(amount) }
TxScript Put(vault: Vault, amount: U256) { vault.put{callerAddress!() -> contractId!(vault): amount}(amount) }
TxScript Note(vault: Vault, amount: U256) { vault.note(amount) }
TxScript Close(vault: Vault, amount: U256) { vault.close(amount) }
@using(preapprovedAssets = false)
TxScript Look(vault: Vault, amount: U256) { assert!(vault.getTotal() >= amount, 9) }
TxScript Total(vault: Vault, amount: U256) { pub fn main() -> U256 { return vault.getTotal() + amount } }
`

export interface Vault {
  readonly address: string
  /** Also its token's. */
  readonly id: string
  readonly txId: string
  script(name: 'Take' | 'Put' | 'Note' | 'Close' | 'Look' | 'Total', amount: bigint): string
}

export interface VaultCode {
  readonly bytecode: string
  /** With its fields, as the deploy route takes it. */
  readonly deployable: string
  deploy(sender: Account, options?: object): Promise<Vault>
}

/** The bytecode of a debug patch: runs to keep (`=`), to drop (`-`) and to insert (`+`). */
function patched(bytecode: string, patch: string): string {
  let at = 0
  return patch.replace(/([=+-])([0-9a-f]*)/g, (_, action, operand) => {
    if (action === '+') return operand
    at += Number(operand)
    return action === '=' ? bytecode.slice(at - Number(operand), at) : ''
  })
}

interface Compiled {
  contracts: [{ bytecode: string; bytecodeDebugPatch: string }]
  scripts: { name: string; bytecodeTemplate: string }[]
}

/** A contract with a token, an event, a Debug message and a map, compiled by the reference. */
export async function compileVault(session: Session): Promise<VaultCode> {
  const { contracts, scripts } = await session.post<Compiled>('/contracts/compile-project', { code: SOURCE })
  const bytecode = patched(contracts[0].bytecode, contracts[0].bytecodeDebugPatch)
  const deployable = bytecode + toHex(encodeFields([])) + toHex(encodeFields([{ type: 'U256', value: 0n }]))
  return {
    bytecode,
    deployable,
    async deploy(sender, options) {
      const built = await session.deploy(sender, deployable, { issueTokenAmount: 10n ** 9n, ...options })
      const contract = parseAddress(built.contractAddress)
      if (contract.kind !== 'p2c' || !built.txId) throw new Error('The vault was not deployed')
      const id = toHex(contract.contractId)
      const script: Vault['script'] = (name, value) =>
        (scripts.find((candidate) => candidate.name === name)?.bytecodeTemplate ?? '')
          .replaceAll('{0}', `144020${id}`)
          .replaceAll('{1}', toHex(encodeInstruction(constantInstruction({ type: 'U256', value }))))
      return { address: built.contractAddress, id, txId: built.txId, script }
    },
  }
}
