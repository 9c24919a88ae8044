;; A counter that anyone may raise and only its owner may reset.

(define-constant OWNER tx-sender)

;; Only the account that deployed the counter may do this.
(define-constant ERR-NOT-OWNER (err u100))

(define-data-var count uint u0)

(define-read-only (get-count)
  (var-get count))

;; Raises the count, and returns the new one.
(define-public (add (amount uint))
  (let ((total (+ (var-get count) amount)))
    (var-set count total)
    (print { event: "added", by: tx-sender, amount: amount })
    (ok total)))

;; Sets the count back to zero.
(define-public (reset)
  (begin
    (asserts! (is-eq contract-caller OWNER) ERR-NOT-OWNER)
    (ok (var-set count u0))))
