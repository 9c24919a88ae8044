import { fixture, memoryFiles } from '../index.js'

export const BANK = `(define-fungible-token coin)
(define-constant ERR-ZERO (err u1))
(define-constant ERR-HUGE (err u2))
(define-constant ERR-ALSO-TWO (err u2))
(define-data-var total uint u0)
(define-map notes uint (optional uint))
(define-private (add (n uint))
  (var-set total (+ (var-get total) n)))
(define-public (mint (n uint) (to principal))
  (begin
    (asserts! (> n u0) ERR-ZERO)
    (asserts! (< n u1000) ERR-HUGE)
    (add n)
    (print { event: "minted", n: n, to: to })
    (ft-mint? coin n to)))
(define-read-only (share (n uint))
  (if (> n u5)
    u0
    (/ (var-get total) n)))
(define-read-only (never-called)
  (var-get total))
`

const TELLER = `(define-constant ERR-OWN (err u1))
(define-public (serve (n uint))
  (begin
    (try! (contract-call? .bank mint u1 tx-sender))
    (contract-call? .bank mint n tx-sender)))
`

export const files = memoryFiles({ 'p/bank.clar': BANK, 'p/teller.clar': TELLER })

export const withBank = fixture('stacks', async (devnet) => {
  const alice = devnet.account('alice')
  return { alice, bob: devnet.account('bob'), ...(await devnet.deployProject('p', { files, deployer: alice })) }
})
