import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type Browser, chromium } from 'playwright-core'
import { build, type PreviewServer, preview } from 'vite'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { startDevnet } from './dapp/devnet.js'

const HTML = '<img src=x onerror=document.title=1>'
const configFile = fileURLToPath(new URL('vite.config.ts', import.meta.url))
let browser: Browser
let server: PreviewServer

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync)
  return process.env.CHROMIUM ?? found ?? expect.fail('Install Chromium, or set CHROMIUM to its path')
}

beforeAll(async () => {
  await build({ configFile, logLevel: 'error' })
  server = await preview({ configFile, logLevel: 'error', preview: { port: 0 } })
  browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] })
})

afterAll(async () => {
  await browser?.close()
  await server?.close()
})

async function open(path) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } })
  page.setDefaultTimeout(60_000)
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  onTestFinished(async ({ task }) => {
    const folder = process.env.SCREENSHOTS
    if (folder) await page.screenshot({ path: join(folder, `${task.name.replace(/\W+/g, '-')}.png`) })
    await page.close()
    expect(errors).toEqual([])
  })
  await page.goto(server.resolvedUrls.local[0] + path)
  return page
}

async function submit(page, name, button, values = {}) {
  const form = page.locator(`form[aria-label="${name}"]`).first()
  await form.evaluate((element) => element.parentElement.setAttribute('open', ''))
  for (const [field, value] of Object.entries(values)) await form.locator(`[name="${field}"]`).fill(value)
  const count = await page.locator('#activity > li').count()
  await form.getByRole('button', { name: button }).click()
  await page.locator('#activity > li').nth(count).waitFor()
  return page.locator('#activity > li').first().textContent()
}

async function type(page, source) {
  await page.locator('.cm-content').click()
  await page.keyboard.press('ControlOrMeta+a')
  await page.keyboard.insertText(source)
}

const CHAINS = [
  {
    example: 'Stacks · NFT collection',
    faucet: ['Stacks · token faucet', 'token-faucet', 'ERR-OVER-LIMIT', '100,000,000 STX'],
    name: 'collection',
    source: (word) =>
      `;; ${HTML}\n(define-public (ping (n uint))\n  (ok (print { event: "pinged", n: ${word}, note: "${HTML}" })))`,
  },
  {
    example: 'Alephium · leaky vault',
    faucet: ['Alephium · token faucet', 'TokenFaucet', 'InvalidWithdrawAmount', '10,000 ALPH'],
    name: 'LeakyVault',
    source: (word) =>
      `// ${HTML}\nContract LeakyVault() {\n  event Pinged(n: U256)\n  // ${HTML}\n  pub fn ping(n: U256) -> () {\n    emit Pinged(${word})\n  }\n}`,
  },
  {
    example: 'XELIS · guestbook',
    faucet: ['XELIS · token faucet', 'token_faucet', 'ERR_OVER_LIMIT', '100,000 XEL'],
    name: 'guestbook',
    source: (word) =>
      `const EVENT_PINGED: u64 = 1;\nstruct Pinged { n: u64 }\n// ${HTML}\nentry ping(n: u64) {\n  fire_rpc_event(EVENT_PINGED, Pinged { n: ${word} });\n  return 0;\n}`,
  },
  {
    example: 'Phantasma · NFT collection',
    name: 'PIECE',
    source: (word) =>
      `struct beat { n: number; }\ntoken PIECE {\n  property name: string = "P";\n  property isTransferable: bool = true;\n  event Pinged: beat = "${HTML}";\n  trigger onMint(a: address, b: address, s: string, n: number) {}\n  // ${HTML}\n  public ping(n: number) { emit Pinged($THIS_ADDRESS, Struct.beat(${word})); }\n}`,
  },
  {
    example: 'Chromia · market',
    name: 'market',
    source: (word) =>
      `module;\nstruct module_args { withdrawal_limit: integer; }\n/** ${HTML} */\noperation ping(n: integer) { op_context.emit_event("pinged", (n = ${word}).to_gtv()); }`,
  },
]

test.each(CHAINS)('edits, deploys and sends on $example', async ({ example, name, source }) => {
  const page = await open('')
  await page.getByLabel('Example').selectOption(example)
  await page.locator(`form[aria-label="${name}"]`).waitFor()

  await type(page, source('missing'))
  await page.locator('#diagnostics', { hasText: 'missing' }).waitFor()
  await type(page, source('n'))
  await page.locator(`form[aria-label="${name}"]`).waitFor()

  expect(await submit(page, name, 'Deploy')).toContain('✓ alice deploys')
  await submit(page, 'ping', 'Send', { n: '41' })
  expect(await page.locator('#activity .event').first().textContent()).toMatch(/^pinged .*n: 41n/)
  expect(await page.locator('#deployed').textContent()).toContain(HTML)
  expect([await page.locator('#deployed img, #activity img').count(), await page.title()]).toEqual([
    0,
    'Quoin playground',
  ])
})

test.each(CHAINS.filter(({ faucet }) => faucet))(
  'shows balances and explains a failure on $faucet.0',
  async ({ faucet: [example, name, error, funds] }) => {
    const page = await open('')
    await page.getByLabel('Example').selectOption(example)
    await submit(page, name, 'Deploy')
    expect(await submit(page, 'withdraw', 'Send', { amount: '2' })).toContain('✓ alice sends')
    expect(await page.locator('#balances tr', { hasText: 'alice' }).locator('td').allTextContents()).toContain('2')
    const untouched = await page.locator('#balances tr', { hasText: 'carol' }).locator('td').first().textContent()
    expect(`${untouched} ${await page.locator('#balances thead th').nth(1).textContent()}`).toBe(funds)
    expect(await submit(page, 'withdraw', 'Send', { amount: '500' })).toContain(error)
  },
)

test('the dApp withdraws, mints and shows the piece', async () => {
  const devnet = await startDevnet()
  onTestFinished(devnet.stop)
  const page = await open(devnet.page)
  await page.getByLabel('Title').fill('Too soon')
  await page.getByRole('button', { name: 'Mint' }).click()
  await page.locator('#status', { hasText: 'Withdraw some first' }).waitFor()
  const titles = ['Café at dawn', 'Harbour lights', 'Late harvest', HTML]
  for (const title of titles) {
    await page.getByRole('button', { name: 'Withdraw' }).click()
    await page.locator('#balance', { hasText: /^25$/ }).waitFor()
    await page.getByLabel('Title').fill(title)
    await page.getByRole('button', { name: 'Mint' }).click()
    await page.locator('#balance', { hasText: /^0$/ }).waitFor()
  }
  await page.getByRole('button', { name: 'Withdraw' }).click()
  await page.locator('#status', { hasText: 'all that you may' }).waitFor()
  await page.locator('#gallery li').nth(3).waitFor()
  expect(await page.locator('#gallery h3').allTextContents()).toEqual(titles.toReversed())
  expect(await page.locator('img').count()).toBe(0)
})
