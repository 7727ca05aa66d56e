from support.unruly.campaign import campaign


def test_rubbish_is_refused_and_sound_responses_give_the_right_answers():
    tally = campaign(15_000)
    assert tally["refused"] > 10 and tally["compared"] > 50 and tally["runs in C"] > 10
    assert tally["rounds"] > 0
