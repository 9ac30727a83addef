from hypothesis import given

from interpreter.history import Conditions
from tests.generators import randoms


@given(randoms)
def test_history_is_a_stack_of_bits(rng):
    history, model = Conditions(), []
    for _ in range(12):
        for _ in range(rng.randint(0, 130)):
            model.append(rng.random() < 0.5)
            history.push(model[-1])
        for _ in range(rng.randint(0, len(model))):
            assert history.pop() == model.pop()
        count = rng.randint(0, 200)
        assert len(history) == len(model)
        assert history.latest(count) == model[max(len(model) - count, 0) :]
