import { ContractError, type Signer } from '@quoin/core'
import { createProvider, privateKeySigner } from '@quoin/stacks'
import { Collection, TokenFaucet } from '../../stacks/generated/index.js'
import { byId, messageOf, shorten } from '../shared/dom.js'
import { renderPiece } from './piece.js'

const element = (id: string): HTMLElement => byId(id, HTMLElement)
const actions = byId('actions', HTMLFieldSetElement)

function report(text: string, className = 'muted'): void {
  Object.assign(element('status'), { textContent: text, className })
}

/** A key that lives as long as the page, funded by the devnet. On a public network, use `walletSigner` instead. */
async function throwawaySigner(url: string): Promise<Signer<'stacks'>> {
  const privateKey = Uint8Array.of(...crypto.getRandomValues(new Uint8Array(32)), 1)
  const signer = privateKeySigner({ provider: createProvider({ url }), network: 'testnet', privateKey })
  const funded = await fetch(`${url}/extended/v1/faucets/stx?address=${signer.address}`, { method: 'POST' })
  if (!funded.ok) throw new Error(`The devnet gave no STX: ${funded.status}`)
  return signer
}

async function start(url: string, deployer: string): Promise<void> {
  const me = await throwawaySigner(url)
  const faucet = TokenFaucet.at(me, `${deployer}.token-faucet`)
  const collection = Collection.at(me, `${deployer}.collection`)
  const { price } = collection.constants

  let balance = 0n

  async function refresh(): Promise<void> {
    const { getBalance, getSymbol } = await faucet.multicall({ getBalance: { who: me }, getSymbol: {} })
    const withdrawn = (await faucet.state.withdrawn.get(me)) ?? 0n
    if (!getBalance.ok || !getSymbol.ok) return
    balance = getBalance.value
    element('balance').textContent = String(balance)
    element('symbol').textContent = getSymbol.value
    element('allowance').textContent = `You may withdraw ${faucet.constants.limit - withdrawn} more.`
    element('price').textContent =
      `A piece costs ${price} ${getSymbol.value}. The transaction may move that much, and nothing else.`
  }

  async function transact(write: () => Promise<{ txId: string }>): Promise<void> {
    actions.disabled = true
    report('Waiting for a block…')
    try {
      const { txId } = await write()
      await refresh()
      report(`Confirmed in ${shorten(txId)}`, 'good')
    } catch (error) {
      const overLimit = error instanceof ContractError && error.errorName === faucet.errors.errOverLimit.name
      report(overLimit ? 'You have withdrawn all that you may.' : messageOf(error), 'bad')
    } finally {
      actions.disabled = false
    }
  }

  element('withdraw').addEventListener('click', () => transact(() => faucet.write.withdraw({ amount: 25n })))
  element('mint').addEventListener('submit', (event) => {
    event.preventDefault()
    if (balance < price) return report(`A piece costs ${price}, and you have ${balance}. Withdraw some first.`, 'bad')
    const title = byId('title', HTMLInputElement)
    const allow = [{ from: me, asset: faucet.assets.drop, exactly: price }]
    void transact(async () => {
      const receipt = await collection.write.mint({ title: title.value }, { allow })
      title.value = ''
      return receipt
    })
  })

  const gallery = element('gallery')
  collection.events.mint.subscribe({
    from: 'start',
    pollingInterval: 500,
    onEvent: ({ data }) => gallery.prepend(renderPiece(data, me.address)),
    onRetract({ count }) {
      for (const piece of [...gallery.children].slice(0, count)) piece.remove()
    },
    onError: (error) => report(error.message, 'bad'),
  })

  element('account').textContent = shorten(me.address)
  await refresh()
  actions.disabled = false
}

const query = new URLSearchParams(location.search)
const [port, deployer] = [Number(query.get('port')), query.get('deployer')]
if (port && deployer)
  start(`http://127.0.0.1:${port}`, deployer).catch((error: unknown) => report(messageOf(error), 'bad'))
else report('Run "npm run web" in apps/examples, and open the address that it prints for this page.')
