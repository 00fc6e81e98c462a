"""The functions that are mutated, in the groups that are reported apart."""

STUDIES = "triangle char_search pack_hex set_difference next_date daylight taxi grocery tcas".split()

FUNCTIONS = """
    base64_decode base64_encode bytesize_display bytesize_parse glob_matches heck_snake_case
    hex_decode httpdate_format httpdate_parse ipnet_subnets num_integer_binomial shlex_split
""".split()

# Every second function, in alphabetical order, is held out: the generator is not tuned on it.
GROUPS = {"studies": STUDIES, "tuning": FUNCTIONS[0::2], "held_out": FUNCTIONS[1::2]}
