"""Run a program, and print its exit status, wall and processor seconds and peak bytes.

    launcher.py OUTPUT CAP SECONDS PROGRAM [ARGUMENT]...

CAP limits the address space, in bytes, unless it is 0. The program is stopped after
SECONDS. Linux starts a child's peak memory at its parent's, so the parent has to be a
process as small as this one.
"""

import os
import resource
import signal
import sys
import time


def main(output: str, cap: str, seconds: str, *command: str) -> None:
    start = time.perf_counter()
    child = os.fork()
    if child == 0:
        if int(cap):
            resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        os.dup2(os.open(output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644), 1)
        try:
            os.execvp(command[0], command)
        except OSError as error:
            print(f"error: {error}", file=sys.stderr, flush=True)
            os._exit(127)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.alarm(int(seconds))
    _, status, used = os.wait4(child, 0)
    signal.alarm(0)
    wall = time.perf_counter() - start
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(os.waitstatus_to_exitcode(status), wall, used.ru_utime + used.ru_stime, peak)


if __name__ == "__main__":
    main(*sys.argv[1:])
