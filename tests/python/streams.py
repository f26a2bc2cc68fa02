"""Runs inside the simulator: cocotbext-axi's bus model on one module, against the library."""

import json
import os
import random
import warnings

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge, with_timeout
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

import burstcode

CASE = json.loads(os.environ["BURSTCODE_CASE"])
MODEL, BURST, LANES = CASE["model"], CASE["burst"], CASE["axi"]
PARTS = CASE.get("parts", {})
CHECK_BITS = burstcode.frame(MODEL, b"", **PARTS).n
CHECK_BYTES = (CHECK_BITS + 7) // 8
MOST_DATA = (CASE["n"] - CHECK_BITS) // 8
STATUSES = ["clean", "corrected", "uncorrectable"]
MISSHAPEN = 3
chance = random.Random(1518)
warnings.simplefilter("ignore")


def some_data():
    """Many messages are the longest, and many fill only a beat or two."""
    size = chance.choice([MOST_DATA, chance.randint(1, MOST_DATA), chance.randint(1, 2 * LANES), 1])
    return chance.randbytes(min(size, MOST_DATA))


def framed(data):
    return burstcode.frame(MODEL, data, **PARTS).frame


def hit(frame, places):
    changed = bytearray(frame)
    for place in places:
        changed[place // 8] ^= 1 << place % 8 if CASE["reflected"] else 0x80 >> place % 8
    return bytes(changed)


def damaged(frame):
    length = 8 * (len(frame) - CHECK_BYTES) + CHECK_BITS
    kind = chance.randrange(8)
    if kind == 0:
        return frame
    if kind == 1:
        return chance.randbytes(len(frame))
    if kind == 2:
        # Its syndrome is that of a burst across the start of the frame, in a longer one.
        size = len(frame) - CHECK_BYTES + 1
        errors = hit(bytes(size), {7, min(7 + chance.randrange(BURST), 8 * size - 1)})
        ending = zip(framed(errors), framed(bytes(len(errors))), strict=True)
        return bytes(a ^ b ^ c for a, (b, c) in zip(frame, list(ending)[1:], strict=True))
    near_end = max(length - BURST - chance.randrange(CHECK_BITS + 2), 0)
    first = chance.choice([0, length - BURST, near_end, chance.randint(0, length - BURST)])
    places = [place for place in range(first, first + BURST) if chance.random() < 0.7]
    # The bits that pad the last byte must make no difference.
    return hit(frame, places + [p for p in range(length, 8 * len(frame)) if chance.random() < 0.5])


def with_empty_last_beat(data):
    """A frame that fills its beats may end with one that has tlast and no byte."""
    empty = LANES if len(data) % LANES == 0 and chance.random() < 0.3 else 0
    return AxiStreamFrame(data + chance.randbytes(empty), tkeep=[1] * len(data) + [0] * empty)


def pauses():
    while True:
        # Long spells fill the decoder's queue.
        yield from [True] * chance.choice([0, 0, 1, 2] * 12 + [3 * MOST_DATA // LANES + 40])
        yield from [False] * chance.randint(1, 9)


async def exchange(dut, frames, rough):
    """Returns the frames that came out, and the clocks for which a beat was refused."""
    cocotb.start_soon(Clock(dut.aclk, 2).start())
    reset = {"reset": dut.aresetn, "reset_active_level": False}
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.aclk, **reset)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, **reset)
    for end in [source, sink]:
        end.log.setLevel("ERROR")
        end.set_pause_generator(pauses() if rough else None)
    # A reset in the middle of a frame must leave nothing behind.
    for clocks in [3, 2]:
        dut.aresetn.value = 0
        await ClockCycles(dut.aclk, 1)
        dut.aresetn.value = 1
        if clocks == 3:
            source.send_nowait(bytes(9 * LANES))
        await ClockCycles(dut.aclk, clocks)
    refused = 0

    async def watch():
        nonlocal refused
        while True:
            await RisingEdge(dut.aclk)
            refused += dut.s_axis_tvalid.value == 1 and dut.s_axis_tready.value == 0

    cocotb.start_soon(watch())
    for frame in frames:
        source.send_nowait(frame)
    received = [await with_timeout(sink.recv(compact=False), 100_000) for _ in frames]
    await ClockCycles(dut.aclk, 20)
    assert sink.empty()
    return received, refused


def kept(frame):
    return bytes(byte for byte, keep in zip(frame.tdata, frame.tkeep, strict=True) if keep)


def beats_of(frame):
    return (len(frame.tdata) + LANES - 1) // LANES


@cocotb.test()
@cocotb.parametrize(rough=[False, True])
async def encoder(dut, rough):
    messages = [some_data() for _ in range(CASE["frames"])] + [bytes(MOST_DATA + 1), b"1"]
    frames = [with_empty_last_beat(message) for message in messages]
    received, refused = await exchange(dut, frames, rough)
    for message, frame in zip(messages, received, strict=True):
        assert kept(frame) == framed(message)
        assert frame.tkeep == sorted(frame.tkeep, reverse=True)
    assert rough or refused <= sum(map(beats_of, received)) - sum(map(beats_of, frames))


@cocotb.test()
@cocotb.parametrize(rough=[False, True])
async def decoder(dut, rough):
    frames, expected = [], []
    for data in [b"", *(some_data() for _ in range(CASE["frames"]))]:
        frame = damaged(framed(data))
        repair = burstcode.repair(MODEL, frame, burst=BURST, **PARTS)
        frames.append(with_empty_last_beat(frame))
        expected.append((repair.unchecked_frame or repair.frame, STATUSES.index(repair.status)))
    gap = AxiStreamFrame(framed(bytes(1)) + b"1", tkeep=[0] + [1] * (1 + CHECK_BYTES))
    too_long = [framed(bytes(size)) for size in [MOST_DATA + 1, 5 * MOST_DATA + 40 * LANES]]
    too_short = [bytes(CHECK_BYTES - 1)] if CHECK_BYTES > 1 else []
    for frame in [gap, *(AxiStreamFrame(one, [1] * len(one)) for one in too_long + too_short)]:
        at = chance.randrange(len(frames))
        frames.insert(at, frame)
        expected.insert(at, (kept(frame), MISSHAPEN))
    received, refused = await exchange(dut, frames, rough)
    for frame, answer in zip(received, expected, strict=True):
        assert (kept(frame), frame.tuser[-1]) == answer
    assert rough or refused == 0
