"""The functions that are mutated, in the groups that are reported apart."""

from pathlib import Path

from commands import HARNESS, ROOT

STUDIES = [
    "triangle",
    "char_search",
    "pack_hex",
    "set_difference",
    "next_date",
    "daylight",
    "taxi",
    "grocery",
    "tcas",
]

FUNCTIONS = [
    "base64_decode",
    "base64_encode",
    "bytesize_display",
    "bytesize_parse",
    "glob_matches",
    "heck_snake_case",
    "hex_decode",
    "httpdate_format",
    "httpdate_parse",
    "ipnet_subnets",
    "num_integer_binomial",
    "shlex_split",
]

# Every second function, in alphabetical order, is held out: the generator is not tuned on it.
GROUPS = {"studies": STUDIES, "tuning": FUNCTIONS[0::2], "held_out": FUNCTIONS[1::2]}

# For each source file, a pattern for the names of the function and the helpers that it calls.
MUTATED: dict[str, dict[str, str]] = {
    "base64_decode": {
        "engine/mod.rs": "Engine::decode(::inner)?",
        "engine/general_purpose/mod.rs": ".*::internal_decode.*",
        "engine/general_purpose/decode.rs": ".*",
        "engine/general_purpose/decode_suffix.rs": ".*",
    },
    "base64_encode": {
        "engine/mod.rs": "Engine::encode(::inner)?",
        "engine/general_purpose/mod.rs": ".*::(internal_encode|config|encode_padding)",
        "encode.rs": "encode_with_padding|encoded_len|add_padding",
    },
    "bytesize_display": {"display.rs": "Format::.*|.*::fmt|ideal_unit_std"},
    "bytesize_parse": {"parse.rs": ".*::from_str|.*_while|Unit::factor|.*Mul<Unit> for f64>::mul"},
    "glob_matches": {"lib.rs": "Pattern::matches_(with|from)|.*_char_specifiers|chars_eq"},
    "heck_snake_case": {
        "lib.rs": "transform|lowercase",
        "snake.rs": ".*::(to_snake_case|fmt)",
    },
    "hex_decode": {"lib.rs": "decode_to_slice|val"},
    "httpdate_format": {
        "lib.rs": "fmt_http_date",
        "date.rs": "<impl (From<SystemTime>|Display) for HttpDate>.*",
    },
    "httpdate_parse": {
        "lib.rs": "parse_http_date",
        "date.rs": ".*::(is_valid|from_str)|.* for SystemTime>::from|toint_.|parse_.*|is_leap_year",
    },
    "ipnet_subnets": {
        "ipnet.rs": "<impl Iterator for Ipv4Subnets>::next|next_ipv4_subnet|Ipv4Net::(broadcast|hostmask_u32)",
        "ipext.rs": "<impl IpStep for Ipv4Addr>::replace_zero",
    },
    "num_integer_binomial": {"lib.rs": "binomial|multiply_and_divide"},
    "shlex_split": {
        "lib.rs": "split|.*::next",
        "bytes.rs": ".*::(parse_.*|next_char|next)",
    },
} | {study: {f"{study}.rs": ".*"} for study in STUDIES}


def crate_of(subject: str) -> str:
    if subject in STUDIES:
        return "cp-examples"
    return "num-integer" if subject.startswith("num_integer") else subject.partition("_")[0]


def specification(subject: str) -> Path:
    folder = ROOT / "examples/tests/studies" if subject in STUDIES else HARNESS / "specifications"
    return folder / f"{subject}.rs"
