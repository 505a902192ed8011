#!/usr/bin/env python3
"""Multiply-add-shift through the line protocol. It is 2-independent, and not 3-independent:

kwise check --exec examples/multiply_add_shift.py --key-bits 32 --out-bits 32 --seed-words 2
"""
import sys


def kwise_hash(seed, key):
    return (seed[0] * key + seed[1]) % 2**64 >> 32


print("kwise 1 int", flush=True)
for line in sys.stdin:
    command, *fields = line.split()
    numbers = [int(field) for field in fields]
    if command == "keys":
        keys = numbers
    else:
        print(" ".join([str(kwise_hash(numbers, key)) for key in keys]), flush=True)
