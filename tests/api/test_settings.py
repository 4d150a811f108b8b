import dataclasses
import json
import pickle

import pytest

from spmp_cli import Settings, encode
from tests.signals import music, pcm16


def test_settings_that_promise_different_things_differ():
    assert Settings(max_error=4) != Settings(max_error=4, snr_db=35.0)
    assert Settings(max_atoms=4) != Settings(max_atoms=4, snr_db=35.0)
    assert Settings() == Settings(snr_db=35) == Settings(snr_db=None)
    assert Settings().snr_db == 35


def test_the_usual_snr_gives_way_to_a_goal_that_is_added_later():
    assert dataclasses.replace(Settings(), max_error=4) == Settings(max_error=4)
    assert dataclasses.replace(Settings(max_error=4), max_error=None) == Settings()


@pytest.mark.parametrize("stated", [{}, {"snr_db": 35.0}], ids=str)
@pytest.mark.parametrize("goal", [{}, {"max_error": 400}, {"max_atoms": 40}], ids=str)
def test_settings_keep_their_meaning_on_a_journey(goal, stated):
    settings, samples = Settings(**goal, **stated), pcm16(music(5000))
    plain = dataclasses.asdict(settings)
    copies = Settings(**plain), Settings(**json.loads(json.dumps(plain)))
    for copy in (*copies, pickle.loads(pickle.dumps(settings))):
        assert copy == settings and hash(copy) == hash(settings)
        assert encode(samples, 8000, copy) == encode(samples, 8000, settings)
