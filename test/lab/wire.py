"""The lab's hands: what Node cannot do without a native module. It runs inside the lab's own network namespace.

Its arguments are tap devices to create. Each line of input is a JSON request, answered by one line:
  {"send": [[device or null, destination, hex], ...]}  gives, for each packet, what NFLOG reported while it travelled
  {"time": [[device, destination, hex], ...]}          gives the seconds that sending them all took
"""
import fcntl
import json
import os
import socket
import struct
import sys
import time

GROUPS = (4242, 7)
TUNSETIFF, TAP_WITHOUT_HEADER = 0x400454CA, 0x1002
NETLINK_NETFILTER, NFLOG_CONFIG = 12, 0x401
HEADER, MARK, OUT_DEVICE, PAYLOAD, PREFIX = 1, 2, 5, 9, 10


def make_tap(name):
    tap = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(tap, TUNSETIFF, struct.pack("16sH", name.encode(), TAP_WITHOUT_HEADER))
    return tap


def listen():
    log = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETLINK_NETFILTER)
    bind = struct.pack("HHB3x", 5, 1, 1)
    whole_packets = struct.pack("HH", 10, 2) + struct.pack("!IB3x", 0xFFFF, 2)
    one_at_a_time = struct.pack("HH", 8, 5) + struct.pack("!I", 1)
    for group in GROUPS:
        body = struct.pack("!BBH", 0, 0, group) + bind + whole_packets + one_at_a_time
        log.send(struct.pack("IHHII", 16 + len(body), NFLOG_CONFIG, 1, 0, 0) + body)
    log.setblocking(False)
    return log


def reports(log):
    while True:
        try:
            message = log.recv(1 << 16)
        except BlockingIOError:
            return
        found, offset = {}, 20
        while offset < struct.unpack_from("I", message)[0]:
            length, kind = struct.unpack_from("HH", message, offset)
            found[kind & 0x3FFF] = message[offset + 4 : offset + length]
            offset += (length + 3) // 4 * 4
        index = int.from_bytes(found.get(OUT_DEVICE, b""), "big")
        yield {
            "prefix": found.get(PREFIX, b"").rstrip(b"\0").decode(),
            "out": socket.if_indextoname(index) if index else None,
            "mark": int.from_bytes(found.get(MARK, b""), "big"),
            "packet": found[PAYLOAD].hex(),
        }


def main():
    taps = {name: make_tap(name) for name in sys.argv[1:]}
    raw = {4: socket.socket(socket.AF_INET, socket.SOCK_RAW, 255), 6: socket.socket(socket.AF_INET6, socket.SOCK_RAW, 255)}
    log = listen()

    def send(device, destination, text):
        data = bytes.fromhex(text)
        try:
            os.write(taps[device], data) if device else raw[data[0] >> 4].sendto(data, (destination, 0))
        except PermissionError:  # how the kernel tells a local sender of a drop
            pass
        return list(reports(log))

    print("null", flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        if "send" in request:
            list(reports(log))
            answer = [send(*packet) for packet in request["send"]]
        else:
            frames = [(taps[device], bytes.fromhex(text)) for device, _, text in request["time"]]
            start = time.perf_counter()
            for tap, frame in frames:
                os.write(tap, frame)
            answer = time.perf_counter() - start
        print(json.dumps(answer), flush=True)


main()
