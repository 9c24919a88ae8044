import { loadChain } from '@quoin/chains'
import { defineContract, defineDeploy, defineScript } from '@quoin/core'
import { memoryFiles, type UntypedContract } from '../index.js'

const SHOP = `struct Item { price: U256, mut stock: U256, tags: [I256; 2] }

Interface IBell {
  pub fn ring(times: U256) -> U256
}

Contract Bell(mut rung: U256) implements IBell {
  event Rung(times: U256)
  enum Errors { TooLoud = 7 }

  pub fn idle() -> () {}

  @using(updateFields = true, checkExternalCaller = false)
  pub fn ring(times: U256) -> U256 {
    emit Debug(\`ringing \${times}\`)
    assert!(times < 10, Errors.TooLoud)
    rung += times
    emit Rung(times)
    return rung
  }
}

Contract Shop(bell: Bell, mut featured: Item, open: Bool) {
  mapping[ByteVec, Item] items
  mapping[I256, Bool] flags
  event Stocked(name: ByteVec)
  enum Errors { Closed = 7 }

  pub fn whoAsks() -> Address { return callerAddress!() }
  pub fn echo(item: Item, who: Address) -> (Item, Address, Bell) { return item, who, bell }
  pub fn share(n: U256) -> U256 { return 100 / n }

  @using(checkExternalCaller = false)
  pub fn stock(name: ByteVec, item: Item, times: U256) -> U256 {
    assert!(open, Errors.Closed)
    items.insert!(name, item)
    emit Stocked(name)
    return bell.ring(times)
  }

  @using(checkExternalCaller = false)
  pub fn flagMany(count: I256) -> () {
    for (let mut key = 0i; key < count; key += 1i) { flags.insert!(-1i - key, true) }
  }

  @using(preapprovedAssets = true, payToContractOnly = true, checkExternalCaller = false)
  pub fn pay(amount: U256) -> () { transferTokenToSelf!(callerAddress!(), ALPH, amount) }

  @using(checkExternalCaller = false)
  pub fn gift() -> () { giveToken(callerAddress!()) }

  @using(assetsInContract = true)
  fn giveToken(to: Address) -> () { transferTokenFromSelf!(to, selfTokenId!(), 1) }

  @using(updateFields = true)
  fn restock(stock: U256) -> U256 {
    featured.stock = stock
    return stock
  }
}

@using(preapprovedAssets = false)
TxScript RingFor(@unused token: IBell, bell: Bell) {
  let _ = bell.ring(1)
}

@using(preapprovedAssets = false)
TxScript RingTwice(bell: Bell, times: U256) {
  let _ = bell.ring(times)
  let _ = bell.ring(times)
}
`

type Untyped = NonNullable<UntypedContract<'alephium'>['~spec']>

const { contracts } = (await loadChain('alephium')).loadProject(memoryFiles({ 'p/shop.ral': SHOP }), ['p'])
const abis = contracts.map(({ abi }) => abi)

function clientOf(name: string) {
  const found = contracts.find((contract) => contract.name === name)
  if (!found) throw new Error(`${name} did not compile`)
  const artifact = { abi: found.abi, code: found.code ?? null }
  const definition = defineContract<Untyped>(found.abi, () => abis)
  return { ...definition, deploy: defineDeploy(definition, artifact), ...defineScript<Untyped>(artifact, () => abis) }
}

/** Clients for a small Ralph project, as generated ones would be but without their types. */
export const [Bell, IBell, Shop, RingFor, RingTwice] = [
  clientOf('Bell'),
  clientOf('IBell'),
  clientOf('Shop'),
  clientOf('RingFor'),
  clientOf('RingTwice'),
]

export const ITEM = { price: 5n, stock: 2n, tags: [-1n, 1n] }
