"""A light process that plays encoded telegrams to loopback ports, so that sending costs the console nothing.

It reads a pickled list of (Unix time, port, datagram), in order of time, from its standard input.
"""

import pickle
import socket
import sys
import time

if __name__ == "__main__":
    with socket.socket(type=socket.SOCK_DGRAM) as out:
        for due_s, port, data in pickle.load(sys.stdin.buffer):
            if (wait_s := due_s - time.time()) > 0:
                time.sleep(wait_s)
            out.sendto(data, ("127.0.0.1", port))
