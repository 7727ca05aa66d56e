import pytest

from support.parser_fuzzing import HEADERLESS_SAMPLES, SAMPLES, accepts, fuzz


@pytest.mark.parametrize(
    ("format", "sample"), SAMPLES + HEADERLESS_SAMPLES, ids=lambda text: text[:7]
)
def test_the_samples_are_sound_wherever_the_stream_is_cut(format, sample):
    data = sample.encode()
    assert all(accepts(data, format, cut) for cut in range(len(data)))


@pytest.mark.parametrize(("format", "sample"), SAMPLES, ids=[format for format, _ in SAMPLES])
def test_a_sample_that_is_truncated_at_any_byte_is_refused(format, sample):
    data = sample.partition("%")[0].encode().rstrip()
    assert not any(accepts(data[:end], format, 0) for end in range(len(data)))


def test_damaged_input_gives_a_program_or_an_error_with_a_line():
    outcomes = fuzz(5000, seed=0)
    for format in ("aspif", "smodels", "dimacs", "opb"):
        assert outcomes[format, True] > 50 and outcomes[format, False] > 50
