"""The declarations in ctypes against the header that the wheel holds."""

import ctypes
import re
from pathlib import Path

import stirrup
from stirrup import _abi, _library

HEADER = re.sub(
    r"/\*.*?\*/", "", Path(_library.BUNDLE, "include/stirrup.h").read_text(), flags=re.S
)
CONSTANTS = {name: int(value) for name, value in re.findall(r"STIRRUP_(\w+) = (-?\d+)", HEADER)}
SCALARS = {"size_t": ctypes.c_size_t, "int64_t": ctypes.c_int64, "double": ctypes.c_double}


def test_version():
    assert f'#define STIRRUP_VERSION "{stirrup.__version__}"' in HEADER


def test_constants():
    checked = 0
    for name, value in vars(_abi).items():
        if name.isupper() and isinstance(value, int):
            assert CONSTANTS[name] == value
            checked += 1
        elif name.isupper() and isinstance(value, tuple):
            prefix = "" if name == "OUTCOMES" else f"{name}_"
            assert [CONSTANTS[prefix + item.upper()] for item in value] == [*range(len(value))]
            checked += 1
    assert checked > 20


def test_structs():
    declared = {}
    for name, body in re.findall(r"typedef struct stirrup_(\w+) \{(.*?)\}", HEADER, re.S):
        members = re.findall(r"(\w+) (\*?)(\w+)(?:\[(\d+)\])?;", body)
        declared[name.title().replace("_", "")] = [
            (member, member_type(kind, star, length)) for kind, star, member, length in members
        ]
    assert {kind.__name__: list(kind._fields_) for kind in _abi.Struct.__subclasses__()} == declared


def member_type(kind, star, length):
    if star or kind == "stirrup_progress":
        return ctypes.c_void_p
    return ctypes.c_char * int(length) if length else SCALARS[kind]


def test_functions():
    letters = {"int32_t": "i", "int64_t": "l", "size_t": "z", "double": "d", "void": ""}
    declared = {
        name: "".join("p" if "*" in p else letters[p.split()[0]] for p in parameters.split(","))
        for name, parameters in re.findall(r"^int stirrup_(\w+)\((.*?)\);", HEADER, re.S | re.M)
    }
    assert declared == _abi.FUNCTIONS


def test_every_option_has_a_keyword():
    arrays = {"permutation", "permutation_length", "user_scaling", "user_scaling_length"}
    members = set(_abi.Options().members()) - arrays - {"held", "held_count", "progress_data"}
    assert set(stirrup.Options.__annotations__) == members | {"triangle", "symmetry_tolerance"}
    assert set(stirrup.LUOptions.__annotations__) == set(_abi.LuOptions().members())
