"""Feeds made from a site file's text, and loopback devices for them to talk to."""

import asyncio
import socket
import threading
import time
from contextlib import ExitStack, contextmanager

from desktop.feeds.decoder import Decoder
from desktop.feeds.reader import FeedReader
from storage.site import load_site
from tests.desktop.feeds.telegrams import NOON_S

UDP = 'url = "udp://127.0.0.1:0"\n'
_UNIT = '[[units]]\nname = "Rig"\n[units.heave]\nlimit_m = 2.0\njob_duration_s = 60.0\n'


def wait_for(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


class Bench(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder, self.site = folder, folder / "site.toml"
        self.readings, self.ahead_s = [], 0.0

    def unit(self, *feeds):
        self.site.write_text(_UNIT + "".join(f"[[units.feeds]]\n{feed}\n" for feed in feeds))
        return load_site(self.site).units[0]

    def decode(self, feed, *chunks):
        """The values of each reading, and what was dropped."""
        decoder = Decoder(self.unit(UDP + feed).feeds[0])
        readings = [reading for chunk in chunks for reading in decoder.decode(chunk, NOON_S)]
        return [dict(reading.values) for reading in readings], decoder.dropped

    def listen(self, *feeds):
        readers = [FeedReader(feed, self._deliver, self.clock) for feed in self.unit(*feeds).feeds]
        for reader in readers:
            self.callback(reader.stop)
            reader.open()
            reader.start()
        return readers if len(readers) > 1 else readers[0]

    def clock(self):
        return time.time() + self.ahead_s

    def values(self, channel):
        return [reading.values[channel] for reading in self.readings if channel in reading.values]

    def sender(self, reader, host="127.0.0.1"):
        out = self.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        out.bind((host, 0))
        return lambda data: out.sendto(data, ("127.0.0.1", reader.port))

    def server(self):
        """Bound, but it refuses connections until `listen` is called."""
        server = self.enter_context(socket.socket())
        server.bind(("127.0.0.1", 0))
        server.settimeout(20)
        return server, server.getsockname()[1]

    def _deliver(self, readings):
        self.readings += readings
        return True


@contextmanager
def modbus_device(holding, inputs, port=0):
    """pymodbus's server, with registers from address 0. Gives its port, and the function of each request."""
    from pymodbus.server import ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    functions = []

    def note(sending, request):
        if not sending:
            functions.append(request.function_code)
        return request

    async def serve():
        bits = [[SimData(0, values=False, datatype=DataType.BITS)] for _ in range(2)]
        words = [[SimData(0, values=values, datatype=DataType.REGISTERS)] for values in (holding, inputs)]
        server = ModbusTcpServer(SimDevice(7, (*bits, *words)), address=("127.0.0.1", port), trace_pdu=note)
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(serve())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield server.transport.sockets[0].getsockname()[1], functions
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(20)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
