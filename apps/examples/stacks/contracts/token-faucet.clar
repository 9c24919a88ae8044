;; A fungible token with the functions of SIP-010, which anyone may draw a little of.

(define-fungible-token drop u1000000)

;; The most that one account may ever withdraw.
(define-constant LIMIT u100)

;; The withdrawal would take the account past the limit.
(define-constant ERR-OVER-LIMIT (err u100))
;; Only their owner may move tokens.
(define-constant ERR-NOT-OWNER (err u101))

;; How much each account has withdrawn so far.
(define-map withdrawn principal uint)

(define-read-only (get-name)
  (ok "Token Faucet"))

(define-read-only (get-symbol)
  (ok "DROP"))

(define-read-only (get-decimals)
  (ok u0))

(define-read-only (get-token-uri)
  (ok none))

(define-read-only (get-total-supply)
  (ok (ft-get-supply drop)))

(define-read-only (get-balance (who principal))
  (ok (ft-get-balance drop who)))

;; Gives the sender new tokens, and returns how many more it may withdraw.
(define-public (withdraw (amount uint))
  (let ((total (+ amount (default-to u0 (map-get? withdrawn tx-sender)))))
    (asserts! (<= total LIMIT) ERR-OVER-LIMIT)
    (map-set withdrawn tx-sender total)
    (try! (ft-mint? drop amount tx-sender))
    (print { event: "withdraw", to: tx-sender, amount: amount })
    (ok (- LIMIT total))))

(define-public (transfer (amount uint) (sender principal) (recipient principal) (memo (optional (buff 34))))
  (begin
    (asserts! (is-eq tx-sender sender) ERR-NOT-OWNER)
    (try! (ft-transfer? drop amount sender recipient))
    (print { event: "transfer", sender: sender, recipient: recipient, amount: amount, memo: memo })
    (ok true)))
