(define-fungible-token tok)

(define-constant ERR-NOT-OWNER (err u4))

(define-public (transfer (amount uint) (sender principal) (recipient principal) (memo (optional (buff 34))))
  (begin
    (asserts! (is-eq tx-sender sender) ERR-NOT-OWNER)
    (try! (ft-transfer? tok amount sender recipient))
    (match memo bytes (print bytes) 0x)
    (ok true)))

(define-read-only (get-balance (who principal))
  (ok (ft-get-balance tok who)))

(ft-mint? tok u1000000000000 tx-sender)
