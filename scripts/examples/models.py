"""The wires of the two examples."""

from math import dist

from nec import Point, Wire

DIPOLE_MEGAHERTZ = sorted([*range(650, 851, 5), 721])
HANDSET_MEGAHERTZ = sorted([*range(800, 1001, 5), 867])
SEGMENT_MM = 3.6


def dipoles() -> list[Wire]:
    """The paper's four dipoles, along z and a quarter of their length apart in x."""
    length = 0.916 * 299792458 / (2 * 750e6)
    places = [(index - 1.5) * length / 4 for index in range(4)]
    return [Wire((x, 0, -length / 2), (x, 0, length / 2), 21, length / 200, port=True) for x in places]


def handset() -> list[Wire]:
    """An upright 72 × 144 mm grid in the xz plane, with four unequal bent monopoles on its rim."""

    def wire(start: tuple[int, int], end: tuple[int, int], port: bool = False) -> Wire:
        def metres(point: tuple[int, int]) -> Point:
            return (point[0] / 1000, 0, point[1] / 1000)

        return Wire(metres(start), metres(end), round(dist(start, end) / SEGMENT_MM), 0.5e-3, port)

    # Foot, bend and tip as (x, z) in millimetres.
    monopoles = [
        ((-36, 72), (-36, 90), (28, 90)),
        ((36, 72), (54, 72), (54, 14)),
        ((36, -72), (36, -90), (-24, -90)),
        ((-36, -54), (-54, -54), (-54, 14)),
    ]
    wires = [part for foot, bend, tip in monopoles for part in (wire(foot, bend, port=True), wire(bend, tip))]
    columns, rows = range(-36, 37, 18), range(-72, 73, 18)
    wires += [wire((x, z), (x + 18, z)) for x in columns[:-1] for z in rows]
    return wires + [wire((x, z), (x, z + 18)) for x in columns for z in rows[:-1]]
