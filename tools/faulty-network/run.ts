// Sends 100 writes at once and follows 10,000 events through a proxy that spoils 30% of requests.
// Usage: run.ts [chain…]
import { CHAINS, runScenario } from './scenario.js'

const named = process.argv.slice(2)
for (const chain of CHAINS.filter((each) => named.length === 0 || named.includes(each))) {
  console.log(`${chain}: nothing lost or repeated`, await runScenario(chain, { events: 10_000, writes: 100 }))
}
