import assert from 'node:assert/strict'
import { assertReverts, createDevnet } from '@quoin/test-kit'
import { Ede001ProposalVoting, Ede002ProposalSubmission, ExecutorDao } from './generated/index.js'

const [, , project = '.'] = process.argv
const devnet = await createDevnet('stacks', { project })
const deployed = await devnet.deployProject(project)
const addressOf = (name: string) => deployed[name]?.address ?? assert.fail(`${name} is not deployed`)
const founder = devnet.impersonate(addressOf('executorDao').split('.')[0] ?? '')
const dao = ExecutorDao.at(founder, addressOf('executorDao'))
const voting = Ede001ProposalVoting.at(founder, addressOf('ede001ProposalVoting'))
const submission = Ede002ProposalSubmission.at(founder, addressOf('ede002ProposalSubmission'))
const [proposal, extension] = [addressOf('edp002KillEmergencyExecute'), addressOf('ede004EmergencyExecute')]

await dao.write.construct({ proposal: addressOf('edp000Bootstrap') })
assert.equal(await dao.read.isExtension({ extension }), true)

// These contracts count in `block-height`, which goes up with each tenure, and so with each empty block.
await submission.write.propose({ proposal, startBlockHeight: 200n })
devnet.mine(200)
const vote = await voting.write.vote({ amount: 500n, for: true, proposal }, { allow: 'any' })
await assertReverts(voting.write.conclude({ proposal }), voting.errors.errEndBlockHeightNotReached)
devnet.mine(1440)
const { events } = await voting.write.conclude({ proposal })

const votes: bigint | undefined = vote.events.find((event) => event.name === 'vote')?.data.amount
const passed: boolean | undefined = events.find((event) => event.name === 'conclude')?.data.passed
assert.deepEqual([votes, passed, events.map(({ name }) => name)], [500n, true, ['conclude', 'execute', 'extension']])
assert.equal(await dao.read.isExtension({ extension }), false)
console.log(`executor-dao: the proposal passed with ${votes} votes: ${events.map(({ name }) => name).join(', ')}`)
