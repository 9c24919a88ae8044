;; Holds STX for its depositors. It has an accounting bug on purpose, which vault.test.ts finds.

;; The sender has less in the vault than that.
(define-constant ERR-TOO-MUCH (err u400))

(define-map shares principal uint)

(define-read-only (get-shares (who principal))
  (default-to u0 (map-get? shares who)))

(define-public (deposit (amount uint))
  (begin
    (try! (stx-transfer? amount tx-sender current-contract))
    (ok (map-set shares tx-sender (+ (get-shares tx-sender) amount)))))

(define-public (withdraw (amount uint))
  (let ((owner tx-sender) (held (get-shares tx-sender)))
    (asserts! (<= amount held) ERR-TOO-MUCH)
    (map-set shares owner (- held amount))
    (as-contract? ((with-stx amount))
      (try! (stx-transfer? amount tx-sender owner)))))

(define-public (give (to principal) (amount uint))
  (let ((mine (get-shares tx-sender)) (theirs (get-shares to)))
    (asserts! (<= amount mine) ERR-TOO-MUCH)
    (map-set shares tx-sender (- mine amount))
    (ok (map-set shares to (+ theirs amount)))))
