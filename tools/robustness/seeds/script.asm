LOAD r0 300
LOAD r1 7
LOAD r2 "text"
LOAD r3 0x0102ff
LOAD r4 true
ADD r0 r1 r5
SHL r0 r1 r5
POW r0 r1 r5
MOD r5 r0 r5
CAT r2 r2 r6
LEFT r6 r6 2
RANGE r3 r7 1 2
PUT r0 r8 r2
PUT r8 r9 r1
GET r9 r10 r1
COUNT r9 r11
SIZE r3 r11
CAST r0 r12 #String
EQUAL r8 r10 r4
PUSH r9
POP r13
@again: DEC r1
GT r1 r11 r4
JMPIF r4 @again
RET
