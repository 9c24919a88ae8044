import type { ClarityVersion } from './versions.js'

/** The first and last version that have a name. */
export type Lifetime = readonly [first: ClarityVersion, last: ClarityVersion]

function lifetimes(groups: readonly (readonly [Lifetime, string])[]): ReadonlyMap<string, Lifetime> {
  return new Map(groups.flatMap(([lifetime, names]) => names.split(/\s+/).map((name) => [name, lifetime] as const)))
}

/** Every built-in function. */
export const NATIVES = /* @__PURE__ */ lifetimes([
  [
    [1, 6],
    `+ - * / >= <= < > to-int to-uint mod pow sqrti log2 xor and or not is-eq if let begin print
    list map fold filter append concat as-max-len? len element-at index-of tuple get merge
    var-get var-set map-get? map-set map-insert map-delete
    hash160 sha256 sha512 sha512/256 keccak256 secp256k1-recover? secp256k1-verify
    contract-call? contract-of principal-of?
    ok err some default-to asserts! unwrap! unwrap-err! unwrap-panic unwrap-err-panic match try!
    is-ok is-err is-some is-none
    ft-get-balance ft-get-supply ft-mint? ft-transfer? ft-burn? nft-get-owner? nft-mint? nft-transfer? nft-burn?
    stx-get-balance stx-transfer? stx-burn?`,
  ],
  [[1, 2], 'get-block-info?'],
  [[1, 3], 'as-contract'],
  [[1, 4], 'at-block'],
  [
    [2, 6],
    `element-at? index-of? slice? replace-at? bit-and bit-or bit-not bit-xor bit-shift-left bit-shift-right
    buff-to-int-le buff-to-uint-le buff-to-int-be buff-to-uint-be string-to-int? string-to-uint? int-to-ascii int-to-utf8
    to-consensus-buff? from-consensus-buff? is-standard principal-destruct? principal-construct?
    get-burn-block-info? stx-transfer-memo? stx-account`,
  ],
  [[3, 6], 'get-stacks-block-info? get-tenure-info?'],
  [
    [4, 6],
    `contract-hash? to-ascii? secp256r1-verify
    restrict-assets? as-contract? with-stx with-ft with-nft with-all-assets-unsafe`,
  ],
  [[4, 5], 'with-stacking'],
  [[6, 6], 'with-staking with-pox verify-merkle-proof get-bitcoin-tx-output? ed25519-verify secp256k1-decompress?'],
])

/** Every built-in variable. */
export const KEYWORDS = /* @__PURE__ */ lifetimes([
  [[1, 6], 'true false none tx-sender contract-caller burn-block-height stx-liquid-supply is-in-regtest'],
  [[1, 2], 'block-height'],
  [[2, 6], 'tx-sponsor? is-in-mainnet chain-id'],
  [[3, 6], 'stacks-block-height tenure-height'],
  [[4, 6], 'stacks-block-time current-contract'],
])

function isAlive(lifetime: Lifetime | undefined, version: ClarityVersion): boolean {
  return lifetime !== undefined && lifetime[0] <= version && version <= lifetime[1]
}

export function isNative(name: string, version: ClarityVersion): boolean {
  return isAlive(NATIVES.get(name), version)
}

export function isKeyword(name: string, version: ClarityVersion): boolean {
  return isAlive(KEYWORDS.get(name), version)
}

/** Whether running code refuses to define or bind this name. */
export function isReserved(name: string, version: ClarityVersion): boolean {
  return isNative(name, version) || isKeyword(name, version)
}
