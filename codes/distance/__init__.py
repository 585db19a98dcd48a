"""The distance search. Its words, from the largest unit to the smallest:

- A *sector* is the logical operators that count: those of X type, those of Z type, or all. A `Side` holds
  the bounds on one sector.
- A `Piece` is a sector modulo one prime power, posed as a `Problem`: find the lightest *solution*, a word
  that the checks send to zero and the labels do not. A `Track` holds the lower bound on one piece.
- A `Level` asks whether a piece has a solution of weight at most a *limit*. Its tree is cut into *parts*,
  which are dealt out to *jobs*. A job runs on one thread or worker.
- *Effort* is work as the C++ counts it, in units of about a nanosecond. Every choice rests on such counts and
  none on a clock, so the result does not depend on the machine or on the number of threads.

A search takes the track with the lowest bound. It samples for a lighter solution, and then runs the track's
next level. A level either finds a solution, which lowers the side's upper bound, or finds none, which raises
the track's lower bound. It ends when every track has reached its side's upper bound.
"""
