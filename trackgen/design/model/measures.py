"""How the physical values that several inputs share are read, and the range that is valid.

The ranges are in SI units. An input with a measure of its own has it in its declaration.
"""

from trackgen.errors import Message
from trackgen.inputs.unit_names import Dimension
from trackgen.inputs.units import Measure

_IS_A_MODULUS = (Dimension(force=1, length=-2), Message("is_a_modulus"))
_IS_A_SEAT = (Dimension(force=1, length=-1), Message("is_a_seat"))

SPACING = Measure(Message("a_spacing"), "600 mm", 0.1, 5, or_count=True)
POSITION = Measure("a position", "1.8 m", -1e5, 1e5)
AXLE_GAP = Measure("a distance between axles", "1.8 m", 0, 1e5)
GAP = Measure(Message("a_gap"), "1 mm", 0, 1)
DEFLECTION = Measure(Message("a_deflection"), "0.9 mm", 1e-9, 1)
RADIUS = Measure(Message("a_radius"), "800 m", 300, 1e6)
SLEEPER_LENGTH = Measure("a length along a sleeper", "2500 mm", 0.1, 10)

LOAD = Measure(Message("a_load"), "125 kN", 1, 1e7)
MOMENT = Measure("a moment", "40 kN m", 1, 1e9)
STRESS = Measure("a stress", "300 MPa", 1e3, 1e10)
PRESSURE = Measure("a pressure", "0.5 MPa", 1e2, 1e10)

STIFFNESS = Measure(Message("a_stiffness"), "60 kN/mm", 0, 1e17, hints=(_IS_A_MODULUS,))
TRACK_MODULUS = Measure(Message("a_track_modulus"), "100 MPa", 1, 1e17, hints=(_IS_A_SEAT,))
JOINT_STIFFNESS = Measure(Message("a_joint_stiffness"), "3000 kN m/rad", 0, 1e15)
BEDDING_MODULUS = Measure("a bedding modulus", "0.2 N/mm^3", 1e5, 1e12)

RIGIDITY = Measure("a bending stiffness", "6380 kN m^2", 1e3, 1e12)
SECOND_MOMENT = Measure("a second moment of area", "3038 cm^4", 1e-8, 1)
SECTION_MODULUS = Measure("a section modulus", "375 cm^3", 1e-6, 1)
SHEAR_STIFFNESS = Measure("a shear stiffness", "248 MN", 1e6, 1e30)

SPEED = Measure(Message("a_speed"), "120 km/h", 0, 500 / 3.6)
TEMPERATURE = Measure("a difference of temperature", "40 K", 0, 150)
