from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

def enumerate(
    inverse: Sequence[int],
    relators: Sequence[Sequence[int]],
    trace: bool,
    most_rows: int,
    most_steps: int,
    check: Callable[[], None],
    /,
) -> NDArray[np.int32]: ...
