import { memoryFiles } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { loadProject } from './load.js'

const MANIFEST = '[project]\nname = "p"\n[contracts.a]\npath = "a.clar"\n'

test.each([
  ['Clarinet.toml', `${MANIFEST}deployer = { a = 1 }`],
  ['Clarinet.toml', `${MANIFEST}epoch.a = 1`],
  ['settings/Devnet.toml', '[accounts.deployer]\nmnemonic = { a = 1 }'],
  [
    'deployments/default.simnet-plan.yaml',
    'plan: { batches: [{ id: { toString: 1 }, transactions: [stx-transfer: {}] }] }',
  ],
])('a table in place of text is an error in %s', (file, text) => {
  const files = memoryFiles({ 'Clarinet.toml': MANIFEST, 'a.clar': '', [file]: text })
  expect(loadProject(files, ['.']).diagnostics).toContainEqual(expect.objectContaining({ severity: 'error', file }))
})
