"""Keeps a Python off the network. conftest.py runs this, and puts it on the path of each Python that a test starts."""

import os
import socket
import sys
from types import ModuleType, SimpleNamespace

LOOKUPS = {"socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr", "socket.getnameinfo"}
SENDS = {"socket.connect", "socket.sendto", "socket.sendmsg"}


def refuse_network(event, arguments):
    if event in LOOKUPS or (event in SENDS and arguments[0].family in (socket.AF_INET, socket.AF_INET6)):
        # The caller may swallow the error, so the attempt is also written down.
        with open(os.environ["CMFPT_NETWORK_LOG"], "a", encoding="utf-8") as log:
            print(event, arguments, file=log)
        raise PermissionError("Tests may not use the network.")


sys.addaudithook(refuse_network)

# On import, libpysal fetches the list of its remote examples. The tests use only those that it ships.
remotes = sys.modules["libpysal.examples.remotes"] = ModuleType("libpysal.examples.remotes")
remotes.datasets = SimpleNamespace(datasets={})
