"""Run one pickled call to SciPy for ``_highs``, and exit at once if the parent goes away."""

import os
import pickle
import sys
import threading


def exit_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    reply = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # HiGHS sometimes prints, which would garble the reply
    solver, arguments = pickle.load(sys.stdin.buffer)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    try:
        pickle.dump(solver(**arguments), reply)
    except (ValueError, IndexError) as error:
        pickle.dump(error, reply)
    reply.flush()
