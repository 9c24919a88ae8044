import { formatValue } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { clarityName, contractName, parsePrincipal } from '@quoin/serialization/clarity/internal'

export function invalidTransaction(problem: string): QuoinError<'INVALID_TRANSACTION'> {
  return new QuoinError('INVALID_TRANSACTION', problem, {})
}

/** Amounts, fees and nonces have 64 bits in a transaction, though a contract counts in 128. */
export function checkU64(value: bigint, what: string): bigint {
  if (BigInt.asUintN(64, value) === value) return value
  throw invalidTransaction(`${what} must be between 0 and 2^64 - 1, not ${value}`)
}

/** The name of a contract that is deployed, called or named in a post-condition. */
export function checkContractName(name: string): string {
  if (contractName(name).length <= 40) return name
  throw invalidTransaction(`a contract's name has 40 characters at most, and ${quote(name)} has ${name.length}`)
}

export function checkContractId(id: string): string {
  const [, name] = id.split('.')
  if (name === undefined) throw invalidTransaction(`${quote(id)} is not a contract's id: ADDRESS.name`)
  checkContractName(name)
  return parsePrincipal(id)
}

/** The contract and the name in `ADDRESS.contract::name`, checked. */
export function splitAsset(asset: string): [contract: string, name: string] {
  const [contract, name, extra] = String(asset).split('::')
  if (!contract || !name || extra !== undefined)
    throw new QuoinError(
      'INVALID_ARGUMENT',
      `${formatValue(asset, 80)} is not an asset: expected 'STX', or a member of contract.assets (ADDRESS.contract::name)`,
      { path: 'asset' },
    )
  return [checkContractId(contract), clarityName(name)]
}

/** A node reads only printable ASCII, tabs and line feeds in a deploy, comments included. */
export function checkSource(source: string): string {
  const found = /[^\t\n -~]/u.exec(source)
  if (!found) return source
  const line = source.slice(0, found.index).split('\n').length
  const hint =
    found[0] === '\r' ? 'save the file with LF line endings' : 'it takes printable ASCII only, even in comments'
  throw invalidTransaction(`a node refuses the character ${quote(found[0])} on line ${line} of the source: ${hint}`)
}
