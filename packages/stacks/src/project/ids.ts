import { ClarityError, isContractName, parsePrincipal } from '@quoin/serialization/clarity/internal'

const MAX_DEPLOYED_NAME = 40

/** The boot contracts' address on mainnet, and on every other network. */
export const BOOT_ADDRESSES = ['SP000000000000000000002Q6VF78', 'ST000000000000000000002AMW42H'] as const

export const addressIn = (id: string): string => id.slice(0, id.indexOf('.'))
export const nameIn = (id: string): string => id.slice(id.indexOf('.') + 1)
export const isBoot = (id: string): boolean => BOOT_ADDRESSES.some((address) => address === addressIn(id))

export function isDeployableName(name: string): boolean {
  return isContractName(name) && !name.startsWith('_') && name.length <= MAX_DEPLOYED_NAME
}

/** The canonical spelling of a principal, or `undefined` if `text` is none. */
export function principalOf(text: string): string | undefined {
  try {
    return parsePrincipal(text)
  } catch (error) {
    if (error instanceof ClarityError) return undefined
    throw error
  }
}

/** As `principalOf`, for `ADDRESS.name` alone. */
export function contractIdOf(text: string): string | undefined {
  return text.includes('.') ? principalOf(text) : undefined
}

export const BOOT_HINT = 'Boot contracts are not shipped: cache them from a node or a folder'
