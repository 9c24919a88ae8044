// Vitest transforms a setup file anew for each test file, so this one holds no more than it must.
import { afterAll, afterEach, beforeEach, expect } from 'vitest'
import { setUpClarinet } from './environment.js'

await setUpClarinet({ afterAll, afterEach, beforeEach, expect })
