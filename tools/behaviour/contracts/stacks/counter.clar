(define-constant OWNER tx-sender)
(define-constant ERR-NOT-OWNER (err u100))
(define-constant STEPS (list u0 u1 u2 u3 u4 u5 u6 u7 u8 u9 u0 u1 u2 u3 u4 u5 u6 u7 u8 u9))

(define-data-var count uint u0)

(define-read-only (get-count)
  (var-get count))

(define-public (add (amount uint))
  (begin
    (print { event: "added", amount: amount })
    (ok (var-set count (+ (var-get count) amount)))))

(define-public (reset)
  (begin
    (var-set count u0)
    (asserts! (is-eq contract-caller OWNER) ERR-NOT-OWNER)
    (ok true)))

(define-public (pay (from principal) (to principal) (amount uint))
  (stx-transfer? amount from to))

;; Clarity has no endless loop. These 3,200,000 reads are past any budget.
(define-private (step-1 (step uint) (sum uint)) (+ sum (var-get count)))
(define-private (step-2 (step uint) (sum uint)) (fold step-1 STEPS sum))
(define-private (step-3 (step uint) (sum uint)) (fold step-2 STEPS sum))
(define-private (step-4 (step uint) (sum uint)) (fold step-3 STEPS sum))
(define-private (step-5 (step uint) (sum uint)) (fold step-4 STEPS sum))

(define-public (spin)
  (begin
    (var-set count u1)
    (ok (fold step-5 STEPS u0))))
