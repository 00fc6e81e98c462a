"""The checks must reject wrong suites."""

import copy
import os
import unittest
from itertools import product
from pathlib import Path

import acts
import casa
import melba
import model
import pict
import tsl
from command import Invocation
from model import Mismatch

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "cargo-cp/tests/cli/formats/fixtures"
# `make test` builds it.
BINARY = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug/cargo-cp"


def cluster_rows():
    every = product([1, 2, 3, 4], [1, 2, 3, 0], ["disk", "memory", "云"], ["TRUE", "FALSE"])
    allowed = (r for r in every if r[1] * 2 <= r[0] + 2 and r[2:] != ("memory", "TRUE"))
    return [list(map(str, row)) for row in allowed]


class Arrays(unittest.TestCase):
    def setUp(self):
        self.model = acts.read(FIXTURES / "cluster.acts")

    def rejects(self, rows, reason):
        with self.assertRaisesRegex(Mismatch, reason):
            model.check(self.model, rows)

    def test_all_valid_rows_pass(self):
        model.check(self.model, cluster_rows())

    def test_a_row_that_breaks_a_constraint(self):
        self.rejects(cluster_rows() + [["1", "2", "disk", "TRUE"]], "not valid")
        self.rejects(cluster_rows() + [["1", "1", "memory", "TRUE"]], "not valid")

    def test_a_row_with_an_invalid_value_covers_no_other_pair(self):
        rows = [r for r in cluster_rows() if r[1] == "0" or r[2:] != ["disk", "TRUE"]]
        self.rejects(rows, "covers Storage=disk, Encrypted=TRUE")

    def test_an_invalid_value_meets_every_valid_one(self):
        self.rejects([r for r in cluster_rows() if r[1:3] != ["0", "disk"]], "Replicas=0, Storage")

    def test_a_relation_has_its_own_strength(self):
        rows = [r for r in cluster_rows() if (r[0], r[1], r[3]) != ("4", "2", "TRUE")]
        self.rejects(rows, "covers Nodes=4, Replicas=2, Encrypted=TRUE")

    def test_a_missing_seed(self):
        self.model.seeds.append({0: 0, 1: 0, 2: 0, 3: 0})
        self.rejects(cluster_rows()[1:], "seed")

    def test_a_pair_that_constraints_forbid_only_together_is_not_required(self):
        chain = model.Model(list("abc"), [[model.Value(["0"]), model.Value(["1"])]] * 3)
        for first in (0, 1):
            literals = (casa.literal(first, 1, False), casa.literal(first + 1, 1, True))
            chain.constraints.append(model.Logic("or", literals))
        model.check(chain, [list(row) for row in ("000", "001", "011", "111")])
        with self.assertRaises(Mismatch):
            model.check(chain, [list(row) for row in ("000", "011", "111")])


class Fixtures(unittest.TestCase):
    """The command's own output passes, and no longer does once it is spoiled."""

    def test_models_of_values(self):
        readers = {"cluster.acts": acts, "switches.model": casa, "printer.pict": pict.Reader({})}
        for name, reader in readers.items():
            with self.subTest(name):
                _, *rows = Invocation(BINARY, FIXTURES / name).table()
                expected = reader.read(FIXTURES / name)
                model.check(expected, rows)
                self.assertRaises(Mismatch, model.check, expected, rows[1:])

    def test_tsl(self):
        path = FIXTURES / "copy.tsl"
        _, *rows = Invocation(BINARY, path).table()
        tsl.check(path, rows)
        for spoiled in (rows[1:], rows[:-1], rows + rows[:1]):
            self.assertRaises(Mismatch, tsl.check, path, spoiled)

    def test_melba(self):
        path = FIXTURES / "parcel.melba"
        cases = Invocation(BINARY, path).cases()
        # Five ordinary choices; light goes with the four others, and abroad with two.
        required = 5 + 4 + 2
        melba.check(path, cases, 2, required)
        wrong_input = copy.deepcopy(cases)
        wrong_input[0]["inputs"]["Grams"] = 2001
        for spoiled in (cases[1:], cases[:-1], wrong_input):
            self.assertRaises(Mismatch, melba.check, path, spoiled, 2, required)
