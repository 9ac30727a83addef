"""The walk on stanfordkarel, without its window. Importing this loads nothing of Treadle."""

from stanfordkarel.karel_program import KarelProgram


def walk(world: object, laps: int) -> KarelProgram:
    karel = KarelProgram(str(world))
    for _ in range(laps):
        while karel.front_is_clear():
            karel.move()
            karel.put_beeper()
            if karel.beepers_present():
                karel.pick_beeper()
        karel.turn_left()
    return karel
