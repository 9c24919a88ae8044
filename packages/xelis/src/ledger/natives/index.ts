import { link, type Syscall } from '../../vm/native.js'
import { coreNatives } from '../../vm/natives/index.js'
import type { Execution } from '../execution.js'
import { ASSETS } from './assets.js'
import { CALLS } from './calls.js'
import { CRYPTO } from './crypto.js'
import { ENVIRONMENT } from './environment.js'
import { SCHEDULES } from './schedules.js'
import { STORAGES } from './storage.js'
import { TREES } from './trees.js'

let syscalls: readonly Syscall<Execution>[] | undefined

export function chainSyscalls(): readonly Syscall<Execution>[] {
  syscalls ??= link<Execution>({
    ...coreNatives(),
    ...STORAGES,
    ...TREES,
    ...ASSETS,
    ...CALLS,
    ...SCHEDULES,
    ...CRYPTO,
    ...ENVIRONMENT,
  })
  return syscalls
}
