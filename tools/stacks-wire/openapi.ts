// Runs the stacks.js session against a devnet, and checks every reply against the official OpenAPI descriptions.
// Usage: openapi.ts <stacks-core checkout> <stacks-blockchain-api checkout> [URL of a fresh devnet]
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { createDevnet } from '@quoin/test-kit'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { parse } from 'yaml'
import { type Fetch, runStacksJs } from './stacks-js.js'

const [core, indexer, given] = process.argv.slice(2)
if (!core || !indexer) throw new Error('Usage: openapi.ts <stacks-core> <stacks-blockchain-api> [url]')

const ajv = new Ajv2020({ allErrors: true, strict: false, validateFormats: false, validateSchema: false })
const documents = new Map<string, unknown>()

/** Reads a file and those it refers to. A reference becomes the absolute path that its target is registered under. */
function load(file: string): unknown {
  if (documents.has(file)) return documents.get(file)
  documents.set(file, undefined)
  const reviver = (key: unknown, value: unknown) => {
    if (key === '$id' || key === '$schema' || key === 'example' || key === 'examples') return undefined
    if (key !== '$ref' || typeof value !== 'string' || value.startsWith('#')) return value
    const [path = '', pointer = ''] = value.split('#')
    const target = resolve(dirname(file), path)
    load(target)
    return `${target}#${pointer}`
  }
  const document = parse(readFileSync(file, 'utf8'), reviver, { maxAliasCount: -1 })
  documents.set(file, document)
  if (file.endsWith('.yaml')) ajv.addSchema(document, file)
  return document
}

const routes = [resolve(core, 'docs/rpc/openapi.yaml'), resolve(indexer, 'openapi.yaml')].flatMap((file) =>
  Object.keys(Object(load(file)).paths).map((path) => ({
    file,
    path,
    pattern: new RegExp(`^${path.replace(/\{\w+\}/g, '[^/]+').replace(/\/$/, '')}$`),
  })),
)

const KNOWN: Readonly<Record<string, string>> = {
  'data/clarity_version must be equal to one of the allowed values': 'the description stops at Clarity 3',
  "data must have required property 'txId', data must have required property 'txRaw'":
    'the faucet sends no transaction',
}

const pointerTo = (...steps: string[]) => steps.map((step) => encodeURIComponent(step.replaceAll('/', '~1'))).join('/')

function check(method: string, path: string, status: number, body: unknown): [route: string, verdict: string] {
  // The deprecated route for one transaction has left the description, where the route for several has the same items.
  const single = /^\/extended\/v1\/tx\/(.+)$/.exec(path)?.[1]
  const route = routes.find(({ pattern }) => pattern.test(single ? '/extended/v1/tx/multiple' : path))
  const label = `${method} ${single ? '/extended/v1/tx/{tx_id}' : (route?.path ?? path.replace(/S[A-Z0-9]{30,}[^/]*/, '{id}'))} ${status}`
  const steps =
    route &&
    pointerTo(
      'paths',
      route.path,
      method.toLowerCase(),
      'responses',
      String(status),
      'content',
      'application/json',
      'schema',
    )
  const validate = route && ajv.getSchema(`${route.file}#/${steps}`)
  if (!validate) return [label, 'not described']
  if (validate(single ? { [single]: { found: true, result: body } } : body)) return [label, 'valid']
  const errors = ajv.errorsText(validate.errors)
  return [label, KNOWN[errors] ? `differs (${KNOWN[errors]})` : `INVALID: ${errors.slice(0, 300)}`]
}

const counts = new Map<string, number>()
const recording: Fetch = async (url, init) => {
  const response = await fetch(url, init)
  const line = check(init?.method ?? 'GET', new URL(url).pathname, response.status, await response.clone().json())
    .reverse()
    .join('  ')
  counts.set(line, (counts.get(line) ?? 0) + 1)
  return response
}

const server = given ? undefined : await (await createDevnet('stacks')).serve()
try {
  await runStacksJs(server?.url ?? given ?? '', recording)
} finally {
  await server?.close()
}
for (const [line, count] of [...counts].sort()) console.log(`${String(count).padStart(3)}  ${line}`)
process.exitCode = [...counts.keys()].some((line) => line.startsWith('INVALID')) ? 1 : 0
