"""The checks of the inputs. The working sheets see only valid numbers, so they show no #NUM!."""

from trackgen.design.model.dynamic import Chinese
from trackgen.reports.excel.calculator import entries, inputs, strength
from trackgen.reports.excel.calculator.inputs import DAMAGES, WHEELS, Number, Pick
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import first_complaint, quoted, row_of
from trackgen.reports.text.words import Words

Check = tuple[str, str]  # a formula that must hold, and one for the message if it does not

# On softer track the rail carries a wheel's load farther than the working sheets reach.
_LEAST_K = 0.004
_GREATEST_K = 10
_K = "stiffness*1000*(spacing/1000)^3/(24*rail_EI_used)"


def fill(work: Work, words: Words) -> None:
    """Add each fault's message, and safe values to work with."""
    cells = {}
    for pick in inputs.PICKS:
        cells[f"{pick.name}_number"] = place_in_list(pick)

    # The faults are grouped by what they stop, from every result down to a single one.
    faults = {
        "input_fault": _vital_checks(words),
        "damage_fault": [check(entry, words) for entry in inputs.SECTIONS["damage"]],
        "strength_fault": _strength_checks(words),
        "limit_fault": [check(limit, words) for limit in strength.LIMITS.values()],
        "lesser_fault": _lesser_checks(words),
    }
    for name, checks in faults.items():
        cells[name] = first_complaint(checks)
    cells["message"] = first_complaint([(f'{name}=""', name) for name in faults])
    # These inputs are valid, but the search for the peaks cannot take them.
    cells["moving_load_fault"] = first_complaint(_moving_load_checks(words))

    work.add_names("guard", cells | _safe_values())
    _add_wheels(work)


def place_in_list(pick: Pick) -> str:
    """Return a formula for a pick's place in its list, which is 0 if it is not there."""
    return row_of(pick.name, f"{pick.name}_names")


def check(entry: Number | Pick, words: Words) -> Check:
    """Return the check that an input is valid, if it applies."""
    if isinstance(entry, Pick):
        message = words["calculator"]["pick"].format(name=entries.label(entry, words))
        return f"{entry.name}_number>0", quoted(message)
    valid = entry.valid()
    if entry.optional:
        valid = f'IFERROR(OR({entry.name}="",{valid}),FALSE)'
    if entry.applies:
        valid = f"IF({entry.applies},{valid},TRUE)"
    return valid, _out_of_range(entry, words)


def _out_of_range(entry: Number, words: Words) -> str:
    wanted = entries.wanted(entry, words)
    wanted = wanted[0].lower() + wanted[1:]
    return quoted(words["ui"]["named"].format(name=entries.label(entry, words), value=wanted))


def _vital_checks(words: Words) -> list[Check]:
    says = words["calculator"]["faults"]
    vital = (inputs.RAIL, inputs.EI, inputs.SPACING, inputs.STIFFNESS, *inputs.SECTIONS["load"])
    top_speed = Chinese.top_speed_kmh
    return [
        *(check(entry, words) for entry in vital),
        (
            f"IF({inputs.IS_CHINESE},speed<={top_speed},TRUE)",
            quoted(says["top_speed"].format(speed=top_speed)),
        ),
        (inputs.LOOKUP_K.valid(f"({_K})"), quoted(says["K_range"])),
        ("MIN(wheel_ok)>=0", quoted(says["bad_wheel"])),
        ("MAX(wheel_ok)>0", quoted(says["no_wheel"])),
    ]


def _strength_checks(words: Words) -> list[Check]:
    """List the checks of these inputs, and then those that `Sleeper` makes of its sizes."""
    says = words["calculator"]["faults"]
    members = (*inputs.SECTIONS["strength"], *inputs.SECTIONS["substructure"])
    overhangs = "sleeper_length_used-sleeper_rail_centres_used"
    bearings = "2*sleeper_bearing_used"
    widest_load = f"MIN({overhangs},sleeper_rail_centres_used)"
    return [
        *(check(entry, words) for entry in members),
        (f"{overhangs}>0", quoted(says["short_sleeper"])),
        (f"AND({bearings}>={overhangs},{bearings}<=sleeper_length_used)", quoted(says["bearing"])),
        (f"sleeper_load_width_used<={widest_load}", quoted(says["wide"])),
    ]


def _lesser_checks(words: Words) -> list[Check]:
    members = (inputs.Z_FOOT, inputs.Z_HEAD, inputs.SOFT_RATIO, inputs.LOOKUP_K, inputs.LOOKUP_X)
    steps = inputs.STEPS
    all_numbers = f"COUNT({steps.name})=COUNTA({steps.name})"
    in_range = f"AND(MIN({steps.name})>={steps.low:G},MAX({steps.name})<={steps.high:G})"
    valid_steps = f"IF({all_numbers},OR(COUNT({steps.name})=0,{in_range}),FALSE)"
    return [
        *(check(entry, words) for entry in members),
        (f"IF({steps.applies},{valid_steps},TRUE)", _out_of_range(steps, words)),
        (f"NOT({_has_wheels_left_over()})", quoted(words["calculator"]["faults"]["left_over"])),
    ]


def _has_wheels_left_over() -> str:
    """Return a formula: whether two wheels were typed over the first of the file's four.

    Release 1.0.0 came with only two wheels, so a script for it may not clear the others.
    """
    same_position = []
    same_load = []
    for wheel, (position, load) in enumerate(inputs.DEFAULT_VEHICLE.wheels, 1):
        same_position.append(f"INDEX(wheel_at,{wheel})={position:G}")
        same_load.append(f"INDEX(wheel_load,{wheel})={load / 1e3:G}")
    moved = f"NOT(AND({','.join(same_position[:2])}))"
    reloaded = f"NOT(OR({','.join(same_load[:2])}))"
    rest_untouched = ",".join([*same_position[2:], *same_load[2:]])
    no_more = f"INDEX(wheel_ok,{len(same_load) + 1})=0"
    return f"AND(vehicle_number=1,OR({moved},{reloaded}),{rest_untouched},{no_more})"


def _moving_load_checks(words: Words) -> list[Check]:
    says = words["calculator"]["faults"]
    return [
        (f"AND(K_used>={_LEAST_K},K_used<={_GREATEST_K})", quoted(says["passage_K"])),
        ("MIN(train_apart)>=1-1E-9", quoted(says["close_wheels"])),
    ]


def _safe_values() -> dict[str, str]:
    """Return what the working sheets read in place of the inputs."""
    kinds = {}
    for number, kind in enumerate(DAMAGES[1:], 2):
        kinds[f"is_{kind}"] = f"AND(damage_ok,damage_kind_number={number})"
    return {
        "inputs_ok": 'input_fault=""',
        "damage_ok": 'AND(inputs_ok,damage_fault="")',
        "moving_load_ok": 'AND(damage_ok,moving_load_fault="")',
        "can_judge": 'AND(moving_load_ok,message="")',
        "K_used": f"IF(inputs_ok,{_K},1)",
        "L_used": "IF(inputs_ok,spacing/1000,1)",
        "D_used": "IF(inputs_ok,stiffness,1)",
        "soft_ok": f"AND(inputs_ok,{inputs.SOFT_RATIO.valid()})",
        "mu_used": "IF(soft_ok,soft_ratio,1)",
        "lookup_ok": f"AND({inputs.LOOKUP_K.valid()},{inputs.LOOKUP_X.valid()})",
        "K_lookup": "IF(lookup_ok,lookup_K,1)",
        "x_lookup": "IF(lookup_ok,lookup_x,0)",
        "is_none": f"NOT(OR({','.join(kinds)}))",
        **kinds,
    }


def _add_wheels(work: Work) -> None:
    """Add a row for each wheel. `wheel_ok` is 1 for a wheel, 0 if blank and −1 if wrong."""
    both_valid = f"AND({inputs.POSITIONS.valid('[at]')},{inputs.LOADS.valid('[load]')})"
    columns = {
        "at": "IFERROR(INDEX(wheel_positions_used,{n}),FALSE)",
        "load": "IFERROR(INDEX(wheel_loads_used,{n}),FALSE)",
        "ok": f'IF({both_valid},1,IF([at]&[load]="",0,-1))',
        "x": "IF(AND(inputs_ok,[ok]=1),[at]*1000/spacing,0)",
        "W": "IF(AND(inputs_ok,[ok]=1),[load],0)",
    }
    work.add("wheel", range(1, WHEELS + 1), columns)
