"""What the engineer types or picks. Each input's name is the defined name of its cell."""

from dataclasses import KW_ONLY, dataclass, replace

from trackgen import limits
from trackgen.design.model import defects
from trackgen.design.model.case import PARAMETERS
from trackgen.design.model.dynamic import TRACTIONS
from trackgen.design.model.parameters import Parameter, parameters_of
from trackgen.design.model.plausibility import WHEEL_LOAD
from trackgen.design.model.quantities import LENGTH, NUMBER
from trackgen.design.model.rails import RAILS
from trackgen.design.model.substructure import SLEEPERS, Ballast
from trackgen.design.model.vehicles import VEHICLES

WHEELS = 20
DAMAGES = ("none", "failed", "soft", "hanging", "joint", "break")
# The choices for the dynamic factor. The Chinese method has one for each kind of traction.
DYNAMIC_METHODS = ("given", "eisenmann", *TRACTIONS, "north-american")
LAYER_METHODS = ("cone", "bed")

# The file opens on "Typed below", with these in the typed cells. If it opened on a pick, that
# would override what a script types.
DEFAULT_RAIL = RAILS["60E1"]
DEFAULT_VEHICLE = VEHICLES["LM71"]
_DEFAULT_SLEEPER = "CN-III"

# A check always finds this factor from the method. The calculator also takes it as an input.
_STRESS_FACTOR = Parameter("f", NUMBER, (1, 10), usual=(1, 2.5), name="stress_factor")
# A check has this distance in metres, and here it is in millimetres.
_FROM_SLEEPER = Parameter("x", LENGTH, (0, 5), usual=(1, 5000), name="at")


@dataclass(frozen=True)
class Pick:
    """A choice from the list `NAME_names`. `NAME_number` is its place there, or 0 if it is wrong.

    Attributes:
        default: what the file comes with. That is a built-in name, or the key of a word.
    """

    name: str
    default: str


@dataclass(frozen=True)
class Number:
    """A typed number. Its range and its default are in the unit that is printed beside it.

    Attributes:
        whole: whether it must be a whole number.
        optional: whether it may be left blank.
        applies: a formula that says when it counts. Without one, it always does.
        pick: the list whose choice overrides it.
        beside: a formula for the value in use, if that is not always the typed one.
        parameter: its declaration in the model, which has its label, symbol and usual range.
    """

    name: str
    low: float
    high: float
    unit: str = ""
    default: float | None = None
    _: KW_ONLY
    whole: bool = False
    optional: bool = False
    applies: str = ""
    pick: str = ""
    beside: str = ""
    parameter: Parameter | None = None

    @property
    def used(self) -> str:
        """The defined name of the typed value, or of the listed one if a pick overrides it."""
        if self.pick:
            return f"{self.name}_used"
        return self.name

    def valid(self, cell: str = "") -> str:
        """Return a formula: whether the value, or a cell that stands for it, is in range."""
        cell = cell or self.used
        tests = [f"{cell}>={self.low:G}", f"{cell}<={self.high:G}"]
        if self.whole:
            tests.append(f"{cell}=INT({cell})")
        return f"IF(ISNUMBER({cell}),AND({','.join(tests)}),FALSE)"


def declared(
    name: str,
    parameter: Parameter,
    default: float | None = None,
    *,
    optional: bool = False,
    applies: str = "",
    pick: str = "",
    beside: str = "",
) -> Number:
    """Make the input for a parameter of the model. The `default` is in its printed unit."""
    unit = parameter.quantity.si
    low, high = parameter.valid_range
    return Number(
        name,
        round(low / unit.size, 9),
        round(high / unit.size, 9),
        unit.text,
        default,
        optional=optional,
        applies=applies,
        pick=pick,
        beside=beside,
        parameter=parameter,
    )


def printed_value(part: object, parameter: Parameter) -> float:
    """Return a parameter of a listed rail or sleeper, in its printed unit."""
    return round(getattr(part, parameter.name) / parameter.quantity.si.size, 9)


def is_picked(pick: str, choices: tuple[str, ...], *wanted: str) -> str:
    """Return a formula: whether a pick is one of the `wanted` ones among its `choices`."""
    tests = [f"{pick}_number={choices.index(choice) + 1}" for choice in wanted]
    return f"OR({','.join(tests)})"


def _with_damage(*kinds: str) -> str:
    return is_picked("damage_kind", DAMAGES, *kinds)


def with_method(*methods: str) -> str:
    """Return a formula: whether the dynamic factor comes from one of these methods."""
    return is_picked("dynamic_method", DYNAMIC_METHODS, *methods)


def _of_rail(key: str) -> Number:
    parameter = PARAMETERS[key]
    return declared(f"rail_{key}", parameter, printed_value(DEFAULT_RAIL, parameter), pick="rail")


def _of_sleeper(key: str) -> Number:
    parameter = PARAMETERS[key]
    default = printed_value(SLEEPERS[_DEFAULT_SLEEPER], parameter)
    return declared(f"sleeper_{key}", parameter, default, pick="sleeper_type")


def _of_defect(name: str, kind: type[defects.Defect], field: str, default: float) -> Number:
    return declared(name, parameters_of(kind)[field], default, applies=_with_damage(kind.kind))


HAS_SPEED = "dynamic_method_number>1"
IS_CHINESE = with_method(*TRACTIONS)
_IS_EISENMANN = with_method("eisenmann")

RAIL = Pick("rail", "own")
EI = _of_rail("EI")
Z_HEAD = _of_rail("Z_head")
Z_FOOT = _of_rail("Z_foot")
SPACING = declared("spacing", PARAMETERS["spacing"], 600)
STIFFNESS = replace(declared("stiffness", PARAMETERS["stiffness"], 60), low=0.001)

SPEED = declared("speed", PARAMETERS["speed"], applies=HAS_SPEED)
STEPS = replace(SPEED, name="speed_steps", low=1)
RADIUS = declared("radius", PARAMETERS["radius"], optional=True, applies=IS_CHINESE)

SLEEPER = Pick("sleeper_type", _DEFAULT_SLEEPER)
SLEEPER_WIDTH = _of_sleeper("width")
SLEEPER_BEARING = _of_sleeper("bearing")
BALLAST_DEPTH = declared("ballast_depth", PARAMETERS["depth"], 450)

# The first sheet's inputs, by the key of their heading.
SECTIONS: dict[str, tuple[Pick | Number, ...]] = {
    "track": (RAIL, EI, Z_HEAD, Z_FOOT, SPACING, STIFFNESS),
    "damage": (
        Pick("damage_kind", "none"),
        Number(
            "damage_count",
            low=1,
            high=3,
            default=1,
            whole=True,
            applies=_with_damage("failed", "soft", "hanging"),
        ),
        _of_defect("damage_stiffness", defects.Soft, "stiffness", 20),
        _of_defect("damage_gap", defects.Hanging, "gap", 1),
        _of_defect("damage_joint", defects.Joint, "stiffness", 3000),
        declared("damage_at", _FROM_SLEEPER, 300, applies=_with_damage("joint", "break")),
    ),
    "load": (
        Pick("vehicle", "own"),
        Pick("dynamic_method", "given"),
        declared(
            "dynamic_factor",
            PARAMETERS["dynamic_factor"],
            1,
            applies=with_method("given"),
            beside="factor_on_load",
        ),
        SPEED,
        declared("eisenmann_t", PARAMETERS["t"], 3, applies=_IS_EISENMANN),
        declared("eisenmann_s", PARAMETERS["s"], 0.2, applies=_IS_EISENMANN),
        RADIUS,
        declared(
            "unbalanced_cant", PARAMETERS["unbalanced_cant"], optional=True, applies=IS_CHINESE
        ),
        declared(
            "wheel_diameter",
            PARAMETERS["wheel_diameter"],
            914.4,  # 36 in
            applies=with_method("north-american"),
        ),
    ),
    "strength": (
        declared(
            "stress_factor",
            _STRESS_FACTOR,
            1,
            applies=f"NOT({IS_CHINESE})",
            beside="factor_on_stress",
        ),
        declared("temperature_drop", PARAMETERS["temperature_drop"], 40),
        # Any rise raises a caution, and a caution that is always there is never read.
        declared("temperature_rise", PARAMETERS["temperature_rise"], 0),
        declared("braking_stress", PARAMETERS["braking_stress"], 10),
    ),
    "substructure": (
        SLEEPER,
        _of_sleeper("length"),
        SLEEPER_WIDTH,
        _of_sleeper("rail_centres"),
        SLEEPER_BEARING,
        _of_sleeper("load_width"),
        _of_sleeper("centre_share"),
        declared("ballast_unevenness", PARAMETERS["unevenness"], Ballast.unevenness),
        BALLAST_DEPTH,
        Pick("ballast_method", Ballast.method),
    ),
}


def numbers_in(*sections: str) -> list[Number]:
    """List the typed numbers of some of the first sheet's sections."""
    numbers = []
    for section in sections:
        numbers += [each for each in SECTIONS[section] if isinstance(each, Number)]
    return numbers


def overridden_by(pick: str) -> list[Number]:
    """List the numbers that a pick overrides, in the order of the columns of its list."""
    return [each for each in NUMBERS if each.pick == pick]


def _picks() -> list[Pick]:
    picks = []
    for section in SECTIONS.values():
        picks += [each for each in section if isinstance(each, Pick)]
    return picks


NUMBERS = numbers_in(*SECTIONS)
PICKS = _picks()
POSITIONS = Number("wheel_positions", -1e5, 1e5, "m")
LOADS = declared("wheel_loads", WHEEL_LOAD)

# The inputs of the sheet "Wheel at section".
SOFT_RATIO = Number("soft_ratio", 0, 1e6, default=0)
LOOKUP_K = Number("lookup_K", limits.K_MIN, limits.K_MAX, default=0.05)
LOOKUP_X = Number("lookup_x", -limits.DISTANCE, limits.DISTANCE, default=0)
