"""The stated limits. Input past one of them is refused before any work is done."""

K_MIN = 1e-4
K_MAX = 1e6
DISTANCE = 1_000  # sleeper spacings from the origin
SPANS = 10_000
ROWS = 20_000_000
VEHICLE_RUNS = 100_000  # the rows of a design table
FILE_BYTES = 50_000_000
LOGO_BYTES = 1_000_000  # every page of the site holds a copy
TRAINS = 20
FORMS = 20  # of track
WHEELS = 2_000
DEFECTS = 500
LIST_ROWS = 100_000  # in each of a line's lists
RULE_CELLS = 20_000  # damages times values of D
TRAIN_LENGTH = 50_000  # sleeper spacings
BOOK_CELLS = 2_000_000
SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384
