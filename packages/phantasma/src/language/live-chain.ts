// What the live chain offers, as the official compiler of April 2026 and the chain's documentation record it.
import type { VMType } from '@quoin/serialization/phantasma/internal'

export const PROTOCOL = 19

const MISSING: Readonly<Record<string, string>> = {
  Runtime:
    'TransactionHash Validator Random SetSeed IsMinter KillContract ContractExists SwapTokens AESDecrypt AESEncrypt GetTokenSupply GetAvailableTokenSymbols GetAvailableNFTSymbols',
  Nexus:
    'GetGovernanceValue BeginInit EndInit MigrateToken CreateChain CreatePlatform CreateOrganization SetPlatformTokenHash SetTokenPlatformHash',
  Organization: 'AddMember RemoveMember Kill',
  Task: 'Start Stop Get Current',
  Account: 'LastActivity Transactions',
  Oracle: 'Read Price Quote',
}

const AVAILABLE: Readonly<Record<string, string>> = {
  Runtime:
    'Time Version GasTarget Context PreviousContext GenerateUID IsWitness IsTrigger Log Notify DeployContract UpgradeContract GetBalance TransferTokens TransferBalance MintTokens BurnTokens TransferToken MintToken BurnToken InfuseToken ReadTokenROM ReadTokenRAM ReadToken WriteToken TokenExists GetTokenDecimals GetTokenFlags GetTokenOwner ReadInfusions GetOwnerships GetOwnershipsBySeries',
  Nexus: 'CreateToken CreateTokenSeries AttachTokenContract',
  Account: 'Name',
  Data: 'Get Set Delete',
  Map: 'Has Get Set Remove Count Clear Keys',
  List: 'Get Add Replace RemoveAt Count Clear',
}

const namesOf = (table: Readonly<Record<string, string>>): string[] =>
  Object.entries(table).flatMap(([space, names]) => names.split(' ').map((name) => `${space}.${name}`))

export const MISSING_INTEROPS: ReadonlySet<string> = new Set(['ABI()', ...namesOf(MISSING)])
export const LIVE_INTEROPS: ReadonlySet<string> = new Set(['Address()', 'Hash()', 'Timestamp()', ...namesOf(AVAILABLE)])

export const NATIVE_CONTRACTS: ReadonlySet<string> = new Set(
  'gas block token stake swap account consensus governance storage validator interop exchange privacy relay ranking market friends mail sale'.split(
    ' ',
  ),
)

/** Besides a transaction's two calls of `gas`, these are all that is left of the chain's own contracts. */
export const STAKE_METHODS: ReadonlySet<string> = new Set([
  'stake.Stake',
  'stake.Unstake',
  'stake.Claim',
  'stake.GetUnclaimed',
])

const RESERVED_STARTS =
  'phantasma neo ethereum bitcoin litecoin eos decentraland elastos loopring grin nuls bancor ark nos bluzelle satoshi gwei nacho oracle dex exchange wallet account airdrop giveaway free mail dapp charity address system coin token nexus deposit phantom cityofzion coz huobi binance kraken kucoin switcheo bittrex bitstamp bithumb okex hotbit bitmart bilaxy vitalik nakamoto'
const RESERVED =
  'anonymous genesis entry null infusion ripple tether tron chainchanged libra loom enigma wax monero dash tezos cosmos maker ontology dogecoin zcash vechain qtum omise holo nano augur waves icon dai bitshares siacoin komodo zilliqa steem enjin aelf nash stratis windows osx ios android google yahoo facebook alibaba ebay apple amazon microsoft samsung verizon walmart ibm disney netflix tencent baidu visa mastercard instagram paypal adobe huawei vodafone dell uber youtube whatsapp snapchat pinterest gamecenter pixgamecenter seal crosschain blacat bitladon ico ieo sto kyc'

/** Why the chain would refuse a contract's name, if it would. */
export function contractNameProblem(name: string): string | undefined {
  if (!/^[a-z_][a-z0-9_]{2,14}$/.test(name)) return "a contract's name is 3 to 15 lowercase letters, digits or _"
  const start = RESERVED_STARTS.split(' ').find((each) => name.startsWith(each))
  if (start) return `names that start with "${start}" are reserved`
  return RESERVED.split(' ').includes(name) ? 'the name is reserved' : undefined
}

/** The chain reads what a method returns from its name. */
export function methodNameProblem(name: string, returns: VMType): string | undefined {
  if (name.length < 3) return "a method's name has at least 3 characters"
  if (/^is[A-Z]/.test(name) && returns !== 'Bool') return 'a method named is… returns bool'
  if (/^on[A-Z]/.test(name) && returns !== 'None') return 'a method named on… returns nothing'
  return /^get[A-Z]/.test(name) && returns === 'None' ? 'a method named get… returns a value' : undefined
}

export function symbolProblem(symbol: string): string | undefined {
  return /^[A-Z]{1,255}$/.test(symbol) ? undefined : "a token's symbol is up to 255 uppercase letters"
}

/** The properties that every NFT series must have. */
export const NFT_PROPERTIES = ['getName', 'getDescription', 'getImageURL', 'getInfoURL']

export const CONSTRUCTOR = 'Initialize'

export const TOKEN_FLAGS = {
  None: 0,
  Transferable: 1,
  Fungible: 2,
  Finite: 4,
  Divisible: 8,
  Fuel: 16,
  Stakable: 32,
  Fiat: 64,
  Swappable: 128,
  Burnable: 256,
}
