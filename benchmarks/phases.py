"""For speed.py: time one read, solve and write in a fresh process, as `tickets solve` does them.

usage: phases.py INPUT OUTPUT [poor]    (with "poor", the answer is legal but not optimal)
"""

import json
import sys
import time

from crosscheck.gallery import fixed_halves
from greedy import solve
from tickets import read_instance
from tickets.formats.writing import answer_chunks


def main(source: str, target: str, poor: str = "") -> None:
    with open(target, "wb") as sink:
        began = time.perf_counter()
        instance = read_instance(source)
        read = time.perf_counter()
        solution = fixed_halves(instance) if poor else solve(instance)
        solved = time.perf_counter()
        sink.writelines(answer_chunks(solution))
        print(json.dumps([read - began, solved - read, time.perf_counter() - solved]))


if __name__ == "__main__":
    main(*sys.argv[1:])
