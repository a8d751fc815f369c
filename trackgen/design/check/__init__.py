"""The check of a case: what its train does to its track, and what that means.

1. `solve.solve_each` moves the trains, and gives each case's `CheckResults`. The results that
   follow from the peaks are declared in `results`, and their formulas are in `strength`.
2. `verdict.judge_each` adds the speed to post, from `allowed_speed`, and the `cautions`.
3. `decision.decide` makes one `Decision` from the verdicts on several variants of a place.
   `worst_of.decide_each` does that for many places, as a rule and a line need.
4. `assessment.assess` runs steps 1 to 3 for one case, and adds what its sheet compares it with.

>>> from trackgen.design.check.assessment import assess
>>> from trackgen.design.schema.case_reader import read_case
>>> track = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm", "weight": "1.7 kN"}
>>> case = {"track": track, "train": {"vehicle": "DF4"}, "limits": {"moment": "10 kN m"}}
>>> assess(read_case(case).family.cases()).decision.outcome
'exceeded'
"""
