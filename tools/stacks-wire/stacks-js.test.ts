import { createDevnet } from '@quoin/test-kit'
import { expect, it } from 'vitest'
import { runStacksJs } from './stacks-js.js'

it('lets a script that uses only stacks.js deploy, call, read and follow transactions', async () => {
  const server = await (await createDevnet('stacks')).serve()
  try {
    await expect(runStacksJs(server.url)).resolves.toBeUndefined()
  } finally {
    await server.close()
  }
})
